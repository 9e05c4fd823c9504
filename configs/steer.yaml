# A gait that balances, steers and stops, with the motors that Webots gives a NAO.
# Keys that are not here are those of default.yaml.
format: 4
gait: steerable

constraints:
  min_foot_lift_m: 0.005
  max_drift_m: null
  min_sole_gap_m: 0.004

robustness:
  worlds: 2
  parameter_noise: 0
  pushes: 3
  push_n: 10
  search_margin: 1.2
  drift_cost: 0

search:
  algorithm: cma-es
  population: 32
  generations: 80
  walk_s: 6
  finish_share: 0
  selection_trials: 100
