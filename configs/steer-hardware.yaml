# A gait that balances, steers and stops, within a real NAO's rated torque and at a pace that one might dare.
# No gait from this config has run on a robot. Try one in a harness first.
# Keys that are not here are those of steer.yaml.
format: 4
gait: steerable
robot: nao

bounds:
  period: [0.45, 0.9]
  turn_rate: [1.3, 1.45]

physics:
  torque: rated

robustness:
  search_margin: 2

steering:
  forward_m_s: 0.47
  backward_m_s: 0.27
  sideways_m_s: 0.24
  turn_rad_s: 1.35

search:
  generations: 60
  walk_s: 8
  finish_step: 0.025
  least_step: 0.022
  trial_share: 1
