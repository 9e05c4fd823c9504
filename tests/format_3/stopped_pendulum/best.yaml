format: 3
measured_for: x2d490421acd4  # If a parameter changes, its figures are ignored.
parameters:
  top_speed: 0.480605828188167
  backing_speed: 0.23109125862033497
  side_speed: 0.14042992476911897
  turn_rate: 0.2559665175076846
  acceleration: 0.21104375098286282
  speed_gain: 0.15870188001407107
  heading_gain: 0.41381202830473884
  period: 1.9064488488138946
  quickening: -0.3481322807582593
  double_support: 0.07393712633072402
  width: 0.14445040465109585
  lift: 0.059275237067780255
  lift_delay: 0.5935423400342945
  arrival: 1.1432758819706925
  landing_height: 0.016008635214766948
  toe_lift: 0.09332346170497591
  heel_off: 1.172185032543604
  crouch: 0.07442205235657436
  crouch_at_speed: 0.06260474834493454
  vault: 1.0169478586751555
  lean: 0.04571067219359373
  lean_at_speed: -0.282318516562729
  arm_swing: 0.6890100626518492
  frequency: 0.7844370687479156
  mass_ahead: 0.04844344770498046
  mass_ahead_at_speed: -0.133260308265984
  place_rate_x: 6.725902716781474
  place_rate_y: 2.6948719634929867
  speed_rate_x: 3.6969416025012523
  speed_rate_y: 3.988001782885282
  spin_x: -0.2370547126284943
  spin_y: 0.31359388376785796
  landing_trust: 0.36976744189398186
  ankle_gain_x: 0.7811621463915859
  ankle_gain_y: 0.942759273551796
  sole_share: 0.9719787957945767
  roll_through: 4.217006986468139
  press_inside: 0.39955189372877253
  step_gain_x: 0.8642312214076355
  step_gain_y: 0.8267298933434203
  hurry_x: 0.08448765377508519
  hurry_y: 1.9606787190414936
  wait_y: 0.5504546575585147
  hurry_over: 5.36195648826226
  fastest_clock: 2.2466906428790168
  hip_gain_pitch: 0.7491876216698712
  hip_gain_roll: 0.581546955439141
  hip_damping_pitch: 0.3372437432965379
  hip_damping_roll: 0.17173896176100473
  ankle_damping_pitch: 0.2207944919517566
  ankle_damping_roll: -0.19592475890346248
  levelling: 1.545415435027922
  weight_share: 1.3140164267801713
  thrust_share: 0.6274628287290482
  moment_share: 0.8409263799224074
  lead_lifted: 8.903941819552446e-05
  lead_standing: -0.19414257393839585
  hip_stiffness: 1.1998597851539676
  knee_stiffness: 1.0908980079986401
  ankle_stiffness: 1.0127653120624422
  servo_damping: 0.10132896048504803
calibration: null
results:
  distance_m: 3.1621075687265563
  finished: false
  stages:
  - algorithm: cma-es
    generations: 1
    episodes: 12
    score: 2.2778877781153346
    distance_m: 3.1621075687265563
  trials: null
  steering: null
config:
  format: 3
  seed: 1
  simulator: mujoco
  gait: pendulum
  problem:
    formulation: corrected
    walk_s: 3.0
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
    rise_time: 0.28
    adaptation_time: 0.4977
    weight: 2.0
    adaptation: 2.5
    drive: 1.0
  control:
    period_s: 0.01
    delay_s: [0.01, 0.02]
  physics:
    step_s: 0.01
    friction: 1.0
    torque: webots
  robustness:
    worlds: 3
    friction: [0.6, 1.2]
    servo_gain: [9.0, 11.0]
    floor_hardness: [0.9, 0.98]
    torso_mass_scale: [0.9, 1.1]
    torso_shift_m: 0.00975
    parameter_noise: 0.0
    pushes: 3
    push_n: 57.2
    search_margin: 2.0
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
    walk_s: 7.0
    scout_walk_s: null
    scout_drift_cost: 0.0
    finish_share: 0.0
    finish_step: 0.06
    least_step: 0.04
    selection_trials: 2
  start_from: null
  versions:
    python: 3.11.7
    gait_opt: 0.3.0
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
        lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805, 0.0001036805, 0.0,
          0.0, 0.0]}, role: left_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_hip_roll, parent: left_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
        lower: -0.5, upper: 0.9, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805, 0.0001036805, 0.0,
          0.0, 0.0]}, role: left_hip_roll, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_hip_pitch, parent: left_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0], motor: {
        lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 2.7, centre: [0.0, 0.0, -0.1265], inertia: [0.02051305, 0.02051305, 0.0015037, 0.0, 0.0,
          0.0]}, role: left_hip_pitch, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0, -138.0], size: [
            45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_knee, parent: left_hip_pitch, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
        lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 106.0, torque: 106.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 1.5, centre: [0.0, 0.0, -0.132], inertia: [0.005525767, 0.005525767, 0.000527458, 0.0,
          0.0, 0.0]}, role: left_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0, -138.0], size: [
            45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_ankle_pitch, parent: left_knee, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
        lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.15, centre: [0.0, 0.0, 0.0], inertia: [3.456005e-05, 3.456005e-05, 3.456005e-05, 0.0,
          0.0, 0.0]}, role: left_ankle_pitch, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_ankle_roll, parent: left_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
      motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 21.0, torque: 21.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.6, centre: [0.018, 0.0, -0.027], inertia: [0.000336965, 0.001250915, 0.001218515, 0.0,
          9.72e-05, 0.0]}, role: left_ankle_roll, shells: [{colour: '#f0641e', centre: [24.0, 0.0, -24.0],
          size: [81.0, 30.0, 24.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: left_shoulder_pitch, parent: null, anchor: [0.0, 0.168, 0.1731807], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 18.0, torque: 18.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 1.5, centre: [0.0132, 0.01752, -0.18414], inertia: [0.0166165, 0.01706423, 0.00107592,
          -0.0001283, 0.00262286, 0.00099314]}, role: left_shoulder_pitch, shells: [{colour: '#f7f8fa',
          centre: [0.0, 12.0, -99.0], size: [45.0, 57.0, 144.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0},
        {colour: '#f7f8fa', centre: [10.3, 24.0, -264.5], size: [55.3, 45.0, 111.5], axis: z, ends: 0.45,
          section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_hip_yaw, parent: null, anchor: [0.0, -0.075, -0.2048193], axis: [0.0, 0.0, 1.0], motor: {
        lower: -0.8, upper: 0.8, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805, 0.0001036805, 0.0,
          0.0, 0.0]}, role: right_hip_yaw, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_hip_roll, parent: right_hip_yaw, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0], motor: {
        lower: -0.9, upper: 0.5, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.45, centre: [0.0, 0.0, 0.0], inertia: [0.0001036805, 0.0001036805, 0.0001036805, 0.0,
          0.0, 0.0]}, role: right_hip_roll, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_hip_pitch, parent: right_hip_roll, anchor: [0.0, 0.0, 0.0], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.0, upper: 1.0, speed: 100.0, rated_torque: 71.0, torque: 71.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 2.7, centre: [0.0, 0.0, -0.1265], inertia: [0.02051305, 0.02051305, 0.0015037, 0.0, 0.0,
          0.0]}, role: right_hip_pitch, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0, -138.0], size: [
            45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_knee, parent: right_hip_pitch, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0], motor: {
        lower: 0.0, upper: 2.4, speed: 100.0, rated_torque: 106.0, torque: 106.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 1.5, centre: [0.0, 0.0, -0.132], inertia: [0.005525767, 0.005525767, 0.000527458, 0.0,
          0.0, 0.0]}, role: right_knee, shells: [{colour: '#f7f8fa', centre: [0.0, 0.0, -138.0], size: [
            45.0, 45.0, 183.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_ankle_pitch, parent: right_knee, anchor: [0.0, 0.0, -0.276], axis: [0.0, 1.0, 0.0],
      motor: {lower: -0.9, upper: 0.7, speed: 100.0, rated_torque: 44.0, torque: 44.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.15, centre: [0.0, 0.0, 0.0], inertia: [3.456005e-05, 3.456005e-05, 3.456005e-05, 0.0,
          0.0, 0.0]}, role: right_ankle_pitch, shells: [{colour: '#9aa1aa', centre: [0.0, 0.0, 0.0], size: [
            45.0, 45.0, 45.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_ankle_roll, parent: right_ankle_pitch, anchor: [0.0, 0.0, 0.0], axis: [1.0, 0.0, 0.0],
      motor: {lower: -0.4, upper: 0.4, speed: 100.0, rated_torque: 21.0, torque: 21.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 0.6, centre: [0.018, 0.0, -0.027], inertia: [0.000336965, 0.001250915, 0.001218515, 0.0,
          9.72e-05, 0.0]}, role: right_ankle_roll, shells: [{colour: '#f0641e', centre: [24.0, 0.0, -24.0],
          size: [81.0, 30.0, 24.0], axis: z, ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    - {name: right_shoulder_pitch, parent: null, anchor: [0.0, -0.168, 0.1731807], axis: [0.0, 1.0, 0.0],
      motor: {lower: -2.5, upper: 1.2, speed: 100.0, rated_torque: 18.0, torque: 18.0, backlash: 0.0087266,
        servo: {kp: 650.0, kv: 48.0, damping: 0.08829, armature: 0.0108, friction: 0.0, assumed: true}},
      mass: {kg: 1.5, centre: [0.0132, -0.01752, -0.18414], inertia: [0.0166165, 0.01706423, 0.00107592,
          0.0001283, 0.00262286, -0.00099314]}, role: right_shoulder_pitch, shells: [{colour: '#f7f8fa',
          centre: [0.0, -12.0, -99.0], size: [45.0, 57.0, 144.0], axis: z, ends: 0.45, section: 0.55,
          taper: 0.0}, {colour: '#f7f8fa', centre: [10.3, -24.0, -264.5], size: [55.3, 45.0, 111.5], axis: z,
          ends: 0.45, section: 0.55, taper: 0.0}], sign: 1, offset: 0.0}
    soles:
    - {link: left_ankle_roll, centre: [0.024, 0.0, -0.036], size: [0.162, 0.06, 0.024]}
    - {link: right_ankle_roll, centre: [0.024, 0.0, -0.036], size: [0.162, 0.06, 0.024]}
    standing_height: 0.8048193
    fall_height: 0.4096
    shells:
    - {colour: '#f7f8fa', centre: [0.0, 0.0, -144.8], size: [60.0, 102.0, 73.5], axis: z, ends: 0.45,
      section: 0.55, taper: 0.0}
    - {colour: '#f7f8fa', centre: [0.0, 0.0, 82.6], size: [65.2, 213.0, 212.4], axis: z, ends: 0.45, section: 0.55,
      taper: 0.0}
    arm_droop: 1.4992
    held: [[waist_yaw, 0.0], [left_elbow, 0.0], [right_elbow, 0.0]]
    held_motors:
    - joint: waist_yaw
      torque: 53.0
      takes_torque: true
    - joint: left_elbow
      torque: 11.0
      takes_torque: true
    - joint: right_elbow
      torque: 11.0
      takes_torque: true
    contact:
      time_s: 0.01
      damping_ratio: 1.0
      impedance: 0.95
      friction: 1.0
      twisting_m: 0.0
      rolling_m: 0.0
