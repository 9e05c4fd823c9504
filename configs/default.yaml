# A fast gait that also walks in other worlds and other simulators.
# A config of your own needs only the keys that differ from this one. See docs/configuration.md.
format: 4
seed: 1
simulator: mujoco              # mujoco, ode, webots or mock
gait: table-xi                 # the gait family
robot: nao-webots              # the NAO as Webots simulates it; nao has the inertias of the real one

problem:
  formulation: corrected       # the paper's misprints corrected and a real NAO's limits; or: printed
  walk_s: 10
  sway_rise_s: 0.4             # the sway grows sooner than the stride, so that the first step slides less

# [lower, upper]; equal ends fix a parameter. These are the defaults: remove a # to change one.
bounds:
  # k1: [0, 0.1]                 # hip roll swing (rad)
  # k2: [0.3, 0.8]               # hip pitch swing
  # k3: [0.1, 0.5]               # hip pitch offset
  # k4: [0, 0.25]                # knee swing
  # k5: [0, 0.35]                # knee offset
  # k6: [0.2, 0.7]               # ankle pitch swing
  # k7: [0, 0.2]                 # ankle pitch offset
  # k8: [0.05, 0.3]              # ankle roll swing
  # k9: [0.2, 1.2]               # shoulder swing
  # k10: [0.8, 1.6]              # shoulder offset
  # k11: [0.8, 1]                # scale of all swings
  # k12: [0.65, 0.9]             # period (s)

# Weights of measures, as in {speed_m_s: 1, cost_of_transport: -0.2}. null is the gait family's own score.
objective: null

# Limits on the plain episode, beside the 11 joint limits: min_ or max_, and any measure. null is no limit.
constraints:
  min_speed_m_s: null
  min_foot_lift_m: 0.005       # step, do not skate
  max_foot_slip: null          # share of the feet's travel
  max_drift_m: 0.3
  max_peak_torque_nm: null
  max_peak_torque_ratio: null  # times the motor's rated torque
  max_cost_of_transport: null
  min_sole_gap_m: null

# The four neurons. The paper gives only the weight. Constants that do not oscillate are refused.
cpg:
  model: matsuoka              # or hopf, which gives an exact sine and cosine, and has no constants
  rise_time: 0.28
  adaptation_time: 0.4977
  weight: 2
  adaptation: 2.5

control:
  period_s: 0.02               # between two calls of the control law
  delay_s: [0.02, 0.04]        # the sensors' readings are this late: the first in the plain world, and either in a trial

# The plain world.
physics:
  step_s: 0.01
  friction: 1
  torque: webots               # the motors' limit: as in Webots, or rated
  slope_deg: 0                 # from a little ahead of the start; above 0 is uphill
  rough_m: 0                   # tiles, each raised by a random height up to this

# The other worlds, each drawn from these ranges.
robustness:
  worlds: 5                    # in which each gait is scored, the plain one included; 1 turns this off
  friction: [0.7, 1.6]
  servo_gain: [9, 11]          # 1/s; a Webots motor has 10
  floor_hardness: [0.96, 0.993]  # of MuJoCo's contacts; the plain world has 0.97
  slope_deg: null              # such as [-6, 6]; null is the plain world's
  rough_m: null                # such as [0, 0.03]
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.005         # of its centre of mass, along each axis
  zero_error_deg: 1            # of the inertial unit and of each joint, for a gait that senses
  parameter_noise: 0.01        # relative standard deviation
  pushes: 2                    # of 0.1 s each
  push_n: 3
  search_margin: 3             # scales shifts, noise and pushes while gaits are searched and chosen
  drift_cost: 3                # metres of score lost for each metre sideways

# For a gait that steers: the speeds beyond which it earns no more.
steering:
  forward_m_s: 0.83
  backward_m_s: 0.5
  sideways_m_s: 0.29
  turn_rad_s: 1.75

search:
  algorithm: corco
  options:                     # that algorithm's own, as in ci: 0.5
    rough_search: false        # CORCO itself does the exploring. Naming an algorithm drops this
  population: 24
  generations: 120             # of both stages together; with an objective, 200
  walk_s: 4                    # a shorter walk than problem.walk_s, while searching
  step_s: null                 # a longer step than physics.step_s, while searching
  finish_share: 0.25           # the last share of them, in which CMA-ES refines the best gait; 0 for none
  selection_trials: 24         # fresh trials that choose the winner; 0 takes the best score
