format: 4
seed: 1
simulator: mujoco
gait: pendulum
problem:
  formulation: corrected
  walk_s: 2.0
  sway_rise_s: 0.4
bounds:
  top_speed: [0.1, 0.8]
  backing_speed: [0.05, 0.26]
  side_speed: [0.03, 0.17]
  turn_rate: [0.1, 0.4]
  acceleration: [0.05, 0.25]
  speed_gain: [0.15, 0.35]
  heading_gain: [0.4, 1.0]
  period: [1.9, 3.6]
  quickening: [-0.7, 1.5]
  double_support: [0.02, 0.4]
  width: [0.08, 0.36]
  lift: [0.05, 0.16]
  lift_delay: [0.5, 1.7]
  arrival: [0.7, 1.35]
  landing_height: [-0.04, 0.06]
  toe_lift: [-0.3, 0.5]
  heel_off: [0.0, 2.0]
  crouch: [0.005, 0.1]
  crouch_at_speed: [-0.05, 0.12]
  vault: [0.0, 1.3]
  lean: [-0.1, 0.2]
  lean_at_speed: [-0.4, 0.4]
  arm_swing: [0.3, 1.0]
  frequency: [0.65, 1.25]
  mass_ahead: [-0.04, 0.08]
  mass_ahead_at_speed: [-0.25, 0.15]
  place_rate_x: [0.2, 10.0]
  place_rate_y: [0.2, 10.0]
  speed_rate_x: [0.2, 8.0]
  speed_rate_y: [0.2, 8.0]
  spin_x: [-0.5, 0.3]
  spin_y: [-0.2, 0.6]
  landing_trust: [0.0, 1.0]
  ankle_gain_x: [0.0, 3.0]
  ankle_gain_y: [0.0, 3.0]
  sole_share: [0.5, 1.4]
  roll_through: [0.0, 5.0]
  press_inside: [-0.7, 1.6]
  step_gain_x: [0.3, 1.5]
  step_gain_y: [0.4, 1.6]
  hurry_x: [0.0, 5.0]
  hurry_y: [0.0, 6.0]
  wait_y: [0.0, 6.0]
  hurry_over: [0.0, 15.0]
  fastest_clock: [1.1, 2.6]
  hip_gain_pitch: [-0.7, 1.5]
  hip_gain_roll: [-0.7, 1.5]
  hip_damping_pitch: [-0.2, 0.6]
  hip_damping_roll: [-0.3, 0.6]
  ankle_damping_pitch: [-0.4, 0.4]
  ankle_damping_roll: [-0.4, 0.4]
  levelling: [0.0, 1.8]
  weight_share: [0.6, 1.5]
  thrust_share: [0.0, 1.8]
  moment_share: [0.0, 2.4]
  lead_lifted: [0.0, 1.6]
  lead_standing: [-0.8, 1.2]
  hip_stiffness: [0.35, 1.2]
  knee_stiffness: [0.35, 1.2]
  ankle_stiffness: [0.15, 1.2]
  servo_damping: [0.05, 0.14]
own_measures: []
objective: null
constraints:
  min_speed_m_s: null
  min_foot_lift_m: 0.024
  max_foot_slip: null
  max_drift_m: null
  max_peak_torque_nm: null
  max_peak_torque_ratio: null
  max_cost_of_transport: null
  min_sole_gap_m: null
cpg:
  model: matsuoka
  rise_time: 0.28
  adaptation_time: 0.4977
  weight: 2.0
  adaptation: 2.5
control:
  period_s: 0.01
  delay_s: [0.01, 0.02]
physics:
  step_s: 0.005
  friction: 1.0
  torque: webots
  slope_deg: 0.0
  rough_m: 0.0
robustness:
  worlds: 3
  friction: [0.6, 1.2]
  servo_gain: [9.0, 11.0]
  floor_hardness: [0.9, 0.98]
  slope_deg: null
  rough_m: null
  torso_mass_scale: [0.9, 1.1]
  torso_shift_m: 0.00975
  zero_error_deg: 1.0
  parameter_noise: 0.0
  pushes: 3
  push_n: 57.2
  search_margin: 2.0
  search_hardness: null
  drift_cost: 0.0
steering:
  forward_m_s: 1.3
  backward_m_s: 0.52
  sideways_m_s: 0.32
  turn_rad_s: 1.04
search:
  algorithm: cma-es
  options: {}
  population: 4
  generations: 3
  walk_s: 2.0
  step_s: 0.01
  scout_walk_s: null
  scout_drift_cost: 0.0
  scout_fall_cost: 0.15
  finish_share: 0.0
  finish_step: 0.06
  least_step: 0.04
  trial_share: 1.0
  selection_trials: 2
start_from: null
versions:
  python: 3.11.7
  gait_opt: 0.4.0
  numpy: 2.4.6
  scipy: 1.17.1
  mujoco: 4.2.0
  panda3d: 1.10.16
robot:
  name: humanoid
  torso:
    kg: 15.3
    centre: [0.0, 0.0, 0.0402395]
    inertia: [0.3737857, 0.3411661, 0.0743297, 0.0, 0.0, 0.0]
  links:
  - {name: left_hip_yaw, parent: null, anchor: [0.0, 0.075, -0.2048193], axis: [0.0, 0.0, 1.0], motor: {
      lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805,
        0.0001036805, 0.0, 0.0, 0.0]}, role: left_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0,
          0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: left_hip_roll, parent: left_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
      lower: -0.5, upper: 0.9, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805,
        0.0001036805, 0.0, 0.0, 0.0]}, role: left_hip_roll, shells: [{colour: '#9aa1aa', centre: [0.0,
          0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: left_hip_pitch, parent: left_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0], motor: {
      lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 2.7, centre: [0.0, 0.0, -0.1265], inertia: [0.02051305, 0.02051305,
        0.0015037, 0.0, 0.0, 0.0]}, role: left_hip_pitch, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0,
          -138.0], size: [45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: left_knee, parent: left_hip_pitch, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
      lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 106.0, torque: 106.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 1.5, centre: [0.0, 0.0, -0.132], inertia: [0.005525767, 0.005525767,
        0.000527458, 0.0, 0.0, 0.0]}, role: left_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0,
          -138.0], size: [45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: left_ankle_pitch, parent: left_knee, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
      lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.15, centre: [0.0, 0.0, 0.0], inertia: [3.456005e-05, 3.456005e-05,
        3.456005e-05, 0.0, 0.0, 0.0]}, role: left_ankle_pitch, shells: [{colour: '#9aa1aa', centre: [
          0.0, 0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
    sign: 1, offset: 0.0}
  - {name: left_ankle_roll, parent: left_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
    motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 21.0, torque: 21.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.6, centre: [0.018, 0.0, -0.027], inertia: [0.000336965, 0.001250915,
        0.001218515, 0.0, 9.72e-05, 0.0]}, role: left_ankle_roll, shells: [{colour: '#f0641e', centre: [
          24.0, 0.0, -24.0], size: [81.0, 30.0, 24.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
    sign: 1, offset: 0.0}
  - {name: left_shoulder_pitch, parent: null, anchor: [0.0, 0.168, 0.1731807], axis: [0.0, 1.0, 0.0],
    motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 18.0, torque: 18.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 1.5, centre: [0.0132, 0.01752, -0.18414], inertia: [0.0166165, 0.01706423,
        0.00107592, -0.0001283, 0.00262286, 0.00099314]}, role: left_shoulder_pitch, shells: [{colour: '#f7f8fa',
        centre: [0.0, 12.0, -99.0], size: [45.0, 57.0, 144.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0},
      {colour: '#f7f8fa', centre: [10.3, 24.0, -264.5], size: [55.3, 45.0, 111.5], axis: z, ends: 0.45,
        section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
  - {name: right_hip_yaw, parent: null, anchor: [0.0, -0.075, -0.2048193], axis: [0.0, 0.0, 1.0], motor: {
      lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805,
        0.0001036805, 0.0, 0.0, 0.0]}, role: right_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0,
          0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: right_hip_roll, parent: right_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
      lower: -0.9, upper: 0.5, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805,
        0.0001036805, 0.0, 0.0, 0.0]}, role: right_hip_roll, shells: [{colour: '#9aa1aa', centre: [0.0,
          0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: right_hip_pitch, parent: right_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0], motor: {
      lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 2.7, centre: [0.0, 0.0, -0.1265], inertia: [0.02051305, 0.02051305,
        0.0015037, 0.0, 0.0, 0.0]}, role: right_hip_pitch, shells: [{colour: '#f7f8fa', centre: [0.0,
          0.0, -138.0], size: [45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: right_knee, parent: right_hip_pitch, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
      lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 106.0, torque: 106.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 1.5, centre: [0.0, 0.0, -0.132], inertia: [0.005525767, 0.005525767,
        0.000527458, 0.0, 0.0, 0.0]}, role: right_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0,
          -138.0], size: [45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1,
    offset: 0.0}
  - {name: right_ankle_pitch, parent: right_knee, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
      lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.15, centre: [0.0, 0.0, 0.0], inertia: [3.456005e-05, 3.456005e-05,
        3.456005e-05, 0.0, 0.0, 0.0]}, role: right_ankle_pitch, shells: [{colour: '#9aa1aa', centre: [
          0.0, 0.0, 0.0], size: [45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
    sign: 1, offset: 0.0}
  - {name: right_ankle_roll, parent: right_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
    motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 21.0, torque: 21.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 0.6, centre: [0.018, 0.0, -0.027], inertia: [0.000336965, 0.001250915,
        0.001218515, 0.0, 9.72e-05, 0.0]}, role: right_ankle_roll, shells: [{colour: '#f0641e', centre: [
          24.0, 0.0, -24.0], size: [81.0, 30.0, 24.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}],
    sign: 1, offset: 0.0}
  - {name: right_shoulder_pitch, parent: null, anchor: [0.0, -0.168, 0.1731807], axis: [0.0, 1.0, 0.0],
    motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 18.0, torque: 18.0, backlash: 0.0, servo: {
        kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true, no_load_speed: 0.0,
        back_emf: 0.0}}, mass: {kg: 1.5, centre: [0.0132, -0.01752, -0.18414], inertia: [0.0166165, 0.01706423,
        0.00107592, 0.0001283, 0.00262286, -0.00099314]}, role: right_shoulder_pitch, shells: [{colour: '#f7f8fa',
        centre: [0.0, -12.0, -99.0], size: [45.0, 57.0, 144.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0},
      {colour: '#f7f8fa', centre: [10.3, -24.0, -264.5], size: [55.3, 45.0, 111.5], axis: z, ends: 0.45,
        section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
  soles:
  - {link: left_ankle_roll, centre: [0.024, 0.0, -0.036], size: [0.162, 0.06, 0.024]}
  - {link: right_ankle_roll, centre: [0.024, 0.0, -0.036], size: [0.162, 0.06, 0.024]}
  standing_height: 0.8048193
  fall_height: 0.4096
  shells:
  - {colour: '#f7f8fa', centre: [0.0, 0.0, -144.8], size: [60.0, 102.0, 73.5], axis: z, ends: 0.45, section: 0.55,
    taper: 0.0}
  - {colour: '#f7f8fa', centre: [0.0, 0.0, 82.6], size: [65.2, 213.0, 212.4], axis: z, ends: 0.45, section: 0.55,
    taper: 0.0}
  arm_droop: 1.4992
  held: [[waist_yaw, 0.0], [left_elbow, 0.0], [right_elbow, 0.0]]
  held_motors:
  - joint: waist_yaw
    torque: 53.0
    takes_torque: true
    gains: [500.0, 18.0]
  - joint: left_elbow
    torque: 11.0
    takes_torque: true
    gains: [23.0, 1.2]
  - joint: right_elbow
    torque: 11.0
    takes_torque: true
    gains: [23.0, 1.2]
  contact:
    time_s: 0.01
    damping_ratio: 1.0
    impedance: 0.95
    friction: 1.0
    twisting_m: 0.0
    rolling_m: 0.0
  bus: null
  imu_link: pelvis
  model:
    step_s: 0.002
    mjcf: eNrdWttyozgQfc9XqHgHSwIJqHLyKyliY4cJIC/gzWS/flsSBiGE7Z3LkkzNw0iN1Trdp2822Vbnb2InUCX2efnovZ6rrBbF3nt6QGi7E9WpKPMGZfWxzB+9JtsXWe2hF3Gu91XWto8eyX2c9pKizpuuyJSQRB7q94dGVMdcVI/eISvb3Ns8PUjl+/yQnctOXgS7b6KoO5Q1VdadG7gKB5jgxEP7DCDURyVIEprK0+qA1IhaUTb5QX9aP9luBr1y9y6acv8i9h/mqTqr4IZjVnS+OHXoUArReKgt/pH3IoyIh7qPE2xOZVbnHtqJWu8pT6KQRYwpWXY4FHXRfZjyCzp5ZX/PKS//LloPnUSr1eOAe/pj8MHeR6X5GHMP/XXOOrUPYhwTHCN/WGEPad+HAXgeGDkOjoezmIc8SqQWwihR/ycUM3qBNvham3RocrDQ8LvpcuOMdrd2EQAEvQRTqT3kno1da34R302go6q26HKbg040rZgoojhKyK1jRXW+fsjg4T0r2u75I3t/Lov6bXKM0IGQBUpIkoQ8cdCCR2Iu1hISRHNeGCc0kpoYY5HyX5yGBisDLxZaDzWQfSDxCSKTj1uUaE4k8wT0TsAzFympSYqTYcwkYBwnE20Rpg5tJGATbYbjy/zQPbev4lzu8+b5VHS7V4uCgHCJm7LE4MHFBARzSKXHwdB0YCOIeJKyEB4zmlKajgv/8uwCEztTBodEUYIxZZgrBZelaZRFkcOukSwaMEQC8FT2vVDYIRUtXVOH01hlT5rg2GBvweA0TSCr1QE4KE2XVUGTsstO7bnMTYun99rU5OWLsJMC8ETq2nRKyZwUqAChzgKcGgjjEOqPqlohg39EccIpjxXPkKVkBMhdlBDOsSYCuMG6kvXLqT0uVpRJJhnSV+QKGXM6VOhzHhnhv2BqmsQ46SsB4VgRs0gGt8jYjM3JuTfIaorj6/VE8u/OJN8dWf48c4zV5eHvSCaXcb86m/wb6eT/dD5pKxwJ5X/hjDKM+vopZe3sWvhanBwjAvRABgCuzwgjoIg53Q+jkprL5svFKcDENPoeB/JwcrXfykONKEttyfWu+suwL6GXQEz44ExZOnToEAXgeouSSox6dz1/+rChnN03r9EgdthMGFjHVCfEjITD4nbzGcAa2YL+U6aEqn6m3BytpUmMJAtZAOnIZkptL77VeW4Pv6CWxtzy6KJP5WB51wgcOMOI0ThSfQSWjLKYG0sbvcuz0oDBqRhROWdf8epCV0gib26V06vWULvg1qx+K3PnXLvk3VtJSGzvhZCXHL5pM+RYzSG6fGegNFNRNoT4hhcXbXYXmOW+RpK+1tPYmDhwmIQMDQsZS1x+nfEvqxt9LaQ8jHUzg+Gkb2swcKTEZcqyb+wqJdtVdKVKLQRZohCoKCd07HOy+2kjXV/GVOG9ot363itRyx8/cu+H7x1+1MDWjxmwPzbifIKoc4aC1V6XpXPZj7ZmPYE4e7O/XnOeoLq7O4+n1m7PUyR2UWB39udRy1do0BbaT9ShNbKv3KJHCz5Vj9awPn2TnsH8uS5tqvsD2rRtzhfp0wr2H92ox/V2Y7xskfts10HsiGZ49QLhAFHm+marqLaFu64py6Iqunx/eXWEDqLZ5bYQLrJFL0XWaq8pf4EEOKlPTWW81VhCpOPLhqSla2HqK4INqhevgUrXeROQlqyBZVI1TUiTB+shm0eUKV8Dl/1Dq4nNfvY/47PG6h6ZJV0N04RKW7waqimLM/kquCYFwhStgsZVIhxPVsTmiKwVq4T7fcwE3cp1wnhD3sMyJGvU1P4NiVlKe9Eq3E3hTGS/F892M05+243++6Knh38B7bIyLg==
