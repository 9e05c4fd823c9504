# A winner of `gait-opt optimize --seed 4` in release 0.1. It plays under the default config.
format: 1
parameters:
  k1: 0.0014261068243965128   # hip roll swing
  k2: 0.6586443465585579      # hip pitch swing
  k3: 0.5878803465300795      # hip pitch offset
  k4: 0.006690985903459686    # knee swing
  k5: 0.30374685743135665     # knee offset
  k6: 0.5126402129338913      # ankle pitch swing
  k7: 0.13999310391839256     # ankle pitch offset
  k8: 0.16306350802114633     # ankle roll swing
  k9: 1.0479883256265607      # shoulder swing
  k10: 0.9040242822145093     # shoulder offset
  k11: 0.9054925719025783     # scale of all swings
  k12: 0.9353498165623537     # period in seconds
