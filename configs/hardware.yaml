# The paper's gait, within a real NAO's rated torque: the simulated motors give no more.
# No gait from this config has run on a robot. Try one in a harness first.
# Keys that are not here are those of default.yaml.
format: 4
robot: nao

problem:
  sway_rise_s: 0.5     # With 1, the feet stop lifting before they stop moving, and a third of the stops fall.

bounds:
  k1: [0, 0.12]
  k2: [0.1, 0.5]
  k3: [0.05, 0.2]
  k4: [0, 0.2]
  k5: [0, 0.3]
  k6: [0.1, 0.5]
  k7: [0, 0.15]
  k8: [0.1, 0.25]
  k9: [0, 1.2]
  k10: [0.8, 1.2]
  k11: [0.6, 0.9]
  k12: [0.7, 0.85]

constraints:
  max_foot_slip: 0.05
  max_drift_m: 0.2

physics:
  torque: rated

robustness:
  drift_cost: 2
  search_margin: 2
