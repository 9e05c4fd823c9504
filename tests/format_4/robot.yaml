# What gait-opt found in a model. Correct it, and pass this file to --robot.
# A key that you remove is found in the model again.
format: 4
model: humanoid.xml  # from this file's folder
name: humanoid
forward: +x  # axes of the model
up: +z
imu_link: pelvis  # the link whose orientation and gyro the controller is given

sole:  # the left one, and its centre's place from the ankle; the right one mirrors it
  length_m: 0.162
  width_m: 0.06
  below_ankle_m: 0.048
  ahead_m: 0.024
  outward_m: 0

joints:  # the driven ones, with ranges in the model's own angles; all others are held
  left_hip_yaw: {joint: left_hip_yaw, range_rad: [-0.8, 0.8], torque_nm: 44, kp: 650, kv: 48}
  left_hip_roll: {joint: left_hip_roll, range_rad: [-0.5, 0.9], torque_nm: 71, kp: 650, kv: 48}
  left_hip_pitch: {joint: left_hip_pitch, range_rad: [-2, 1], torque_nm: 71, kp: 650, kv: 48}
  left_knee: {joint: left_knee, range_rad: [0, 2.4], torque_nm: 106, kp: 650, kv: 48}
  left_ankle_pitch: {joint: left_ankle_pitch, range_rad: [-0.9, 0.7], torque_nm: 44, kp: 650, kv: 48}
  left_ankle_roll: {joint: left_ankle_roll, range_rad: [-0.4, 0.4], torque_nm: 21, kp: 650, kv: 48}
  left_shoulder_pitch: {joint: left_shoulder_pitch, range_rad: [-2.5, 1.2], torque_nm: 18, kp: 650, kv: 48}
  right_hip_yaw: {joint: right_hip_yaw, range_rad: [-0.8, 0.8], torque_nm: 44, kp: 650, kv: 48}
  right_hip_roll: {joint: right_hip_roll, range_rad: [-0.9, 0.5], torque_nm: 71, kp: 650, kv: 48}
  right_hip_pitch: {joint: right_hip_pitch, range_rad: [-2, 1], torque_nm: 71, kp: 650, kv: 48}
  right_knee: {joint: right_knee, range_rad: [0, 2.4], torque_nm: 106, kp: 650, kv: 48}
  right_ankle_pitch: {joint: right_ankle_pitch, range_rad: [-0.9, 0.7], torque_nm: 44, kp: 650, kv: 48}
  right_ankle_roll: {joint: right_ankle_roll, range_rad: [-0.4, 0.4], torque_nm: 21, kp: 650, kv: 48}
  right_shoulder_pitch: {joint: right_shoulder_pitch, range_rad: [-2.5, 1.2], torque_nm: 18, kp: 650, kv: 48}
# robot file from gait-opt, digest 2cbcf7f7eeff96f6
