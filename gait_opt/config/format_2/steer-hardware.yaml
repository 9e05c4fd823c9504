# The shipped `steer-hardware` of format 2.
format: 2
gait: steerable
bounds:
  period: [0.45, 0.9]
  turn_rate: [1.3, 1.45]
physics:
  torque: rated
steering:
  forward_m_s: 0.47
  backward_m_s: 0.27
  sideways_m_s: 0.24
  turn_rad_s: 1.35
search:
  generations: 60
  finish_step: 0.025
  least_step: 0.022
