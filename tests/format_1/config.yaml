# A search of a second or two, in which some gaits fall and most stay upright.
problem: {walk_s: 1}
bounds:
  k1: [0, 0.1]
  k2: [0, 0.4]
  k3: [0.1, 0.5]
  k4: [0, 0.4]
  k5: [0.5, 0.7]
  k6: [0, 0.2]
  k7: [0.1, 0.5]
  k8: [0, 0.1]
  k9: [0, 1]
  k10: [1, 1.8]
  k11: [0.2, 1]
  k12: [0.5, 1]
constraints: {min_foot_lift_m: null, max_foot_slip: null, max_drift_m: null, max_peak_torque_nm: null}
robustness: {worlds: 3}
search: {algorithm: corco, population: 8, generations: 8, finish_share: 0.5, selection_trials: 4}
