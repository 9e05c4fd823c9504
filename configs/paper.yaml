# The problem exactly as the paper prints it: Table XI, equations 16 and 17, and nothing but CORCO.
# Its gaits are scored in one world, so they often walk only there. Use `default` for a gait to keep.
format: 4

problem:
  formulation: printed
  sway_rise_s: 1       # All swings grow together.

# The paper gives no bounds.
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
  population: 60       # The paper gives none.
  generations: 200     # Its learning stage, a twentieth of the run, ends at generation 10.
  walk_s: null
  finish_share: 0
  selection_trials: 0
