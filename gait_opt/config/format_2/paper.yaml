# The shipped `paper` of format 2.
format: 2
problem:
  formulation: printed
bounds:
  k1: [0, 0.5]
  k2: [0, 1]
  k3: [0, 1]
  k4: [0, 1.5]
  k5: [0, 1.5]
  k6: [0, 1]
  k7: [0, 1]
  k8: [0, 0.5]
  k9: [0, 1]
  k10: [0, 2]
  k11: [0.1, 1]
  k12: [0.3, 1.5]
constraints:
  min_foot_lift_m: null
  max_drift_m: null
robustness:
  worlds: 1
  drift_cost: 0
search:
  algorithm: corco-released
  population: 60
  generations: 200
  walk_s: null
  scout_walk_s: null
  finish_share: 0
  selection_trials: 0
