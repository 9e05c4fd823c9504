# A winner of `gait-opt optimize`. It plays under the default config.
format: 3
parameters:
  k1: 0.019049239274171403    # hip roll swing
  k2: 0.6447240450604315      # hip pitch swing
  k3: 0.46202115009142114     # hip pitch offset
  k4: 0.004112527293586634    # knee swing
  k5: 0.025330241409938687    # knee offset
  k6: 0.5414591338795528      # ankle pitch swing
  k7: 0.008229918839916077    # ankle pitch offset
  k8: 0.13511975814794017     # ankle roll swing
  k9: 0.548634206826909       # shoulder swing
  k10: 0.8086707394293495     # shoulder offset
  k11: 0.9344081184883053     # scale of all swings
  k12: 0.8084941679455016     # period
