# A gait for a biped of any size, which balances by where it puts its feet. See docs/humanoids.md.
# Its figures suit the example humanoid, and are scaled to the robot that --robot names.
# Keys that are not here are those of default.yaml.
format: 4
gait: pendulum
robot: humanoid

constraints:
  min_foot_lift_m: 0.032
  max_drift_m: null
  min_sole_gap_m: null

control:
  period_s: 0.01
  delay_s: [0.01, 0.02]        # by which the readings are late

physics:
  step_s: 0.005                # at 0.01, a robot with stiff servos walks about 3% less far

robustness:
  worlds: 4                    # a sprint, a tour of the commands, a cruise, and a slow walk under hard pushes
  friction: [0.6, 1.2]
  floor_hardness: [0.9, 0.98]
  torso_shift_m: 0.013
  parameter_noise: 0
  pushes: 3
  push_n: 110                  # at full speed; the search's hard pushes grow to six times this
  search_margin: 2
  drift_cost: 0

steering:
  forward_m_s: 3.2
  backward_m_s: 0.6
  sideways_m_s: 0.37
  turn_rad_s: 0.9

search:
  algorithm: cma-es
  population: 32
  generations: 190
  walk_s: 7
  step_s: 0.01
  finish_share: 0
  selection_trials: 100
