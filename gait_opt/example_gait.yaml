# The winner of `gait-opt optimize --seed 4`, rounded. It plays under the default config.
format: 1
parameters:
  k1: 0.012   # hip roll swing
  k2: 0.725   # hip pitch swing
  k3: 0.586   # hip pitch offset
  k4: 0.001   # knee swing
  k5: 0.175   # knee offset
  k6: 0.561   # ankle pitch swing
  k7: 0.080   # ankle pitch offset
  k8: 0.192   # ankle roll swing
  k9: 0.707   # shoulder swing
  k10: 1.137  # shoulder offset
  k11: 0.875  # scale of all swings
  k12: 0.941  # period in seconds
