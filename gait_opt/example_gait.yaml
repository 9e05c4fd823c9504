# The winner of `gait-opt optimize --seed 2`, rounded. It plays under the default config.
format: 1
parameters:
  k1: 0.030   # hip roll swing
  k2: 0.726   # hip pitch swing
  k3: 0.507   # hip pitch offset
  k4: 0.001   # knee swing
  k5: 0.278   # knee offset
  k6: 0.575   # ankle pitch swing
  k7: 0.128   # ankle pitch offset
  k8: 0.191   # ankle roll swing
  k9: 1.033   # shoulder swing
  k10: 1.208  # shoulder offset
  k11: 0.834  # scale of all swings
  k12: 0.909  # period in seconds
