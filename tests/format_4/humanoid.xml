<mujoco model="humanoid">
  <compiler angle="radian" />
  <default>
    <geom solref="0.01 1" />
    <joint damping="0.08829" armature="0.0108" />
  </default>
  <worldbody>
    <body name="pelvis" pos="0 0 0.6">
      <freejoint />
      <geom type="box" pos="0 0 0.06" size="0.06 0.102 0.036" mass="3.9" />
      <body name="waist_yaw_link" pos="0 0 0.12">
        <joint name="waist_yaw" axis="0 0 1" range="-1 1" />
        <geom type="box" pos="0 0 0.156" size="0.066 0.108 0.132" mass="9.9" />
        <geom type="box" pos="0 0 0.402" size="0.06 0.054 0.078" mass="1.5" />
        <body name="left_shoulder_pitch_link" pos="0 0.168 0.258">
          <joint name="left_shoulder_pitch" axis="0 1 0" range="-2.5 1.2" />
          <geom type="capsule" fromto="0 0.0048 -0.0396 0 0.0216 -0.1782" size="0.027" mass="0.9" />
          <body name="left_elbow_link" pos="0 0.024 -0.198">
            <joint name="left_elbow" axis="0 1 0" range="-2.2 0.1" />
            <geom type="capsule" fromto="0.012 0 -0.036 0.054 0 -0.162" size="0.024" mass="0.6" />
          </body>
        </body>
        <body name="right_shoulder_pitch_link" pos="0 -0.168 0.258">
          <joint name="right_shoulder_pitch" axis="0 1 0" range="-2.5 1.2" />
          <geom type="capsule" fromto="0 -0.0048 -0.0396 0 -0.0216 -0.1782" size="0.027" mass="0.9" />
          <body name="right_elbow_link" pos="0 -0.024 -0.198">
            <joint name="right_elbow" axis="0 1 0" range="-2.2 0.1" />
            <geom type="capsule" fromto="0.012 0 -0.036 0.054 0 -0.162" size="0.024" mass="0.6" />
          </body>
        </body>
      </body>
      <body name="left_hip_yaw_link" pos="0 0.075 0">
        <joint name="left_hip_yaw" axis="0 0 1" range="-0.8 0.8" />
        <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
        <body name="left_hip_roll_link" pos="0 0 0">
          <joint name="left_hip_roll" axis="1 0 0" range="-0.5 0.9" />
          <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
          <body name="left_hip_pitch_link" pos="0 0 0">
            <joint name="left_hip_pitch" axis="0 1 0" range="-2 1" />
            <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
            <geom type="capsule" fromto="0 0 -0.0552 0 0 -0.2484" size="0.036" mass="2.25" />
            <body name="left_knee_link" pos="0 0 -0.276">
              <joint name="left_knee" axis="0 1 0" range="0 2.4" />
              <geom type="capsule" fromto="0 0 -0.048 0 0 -0.216" size="0.027" mass="1.5" />
              <body name="left_ankle_pitch_link" pos="0 0 -0.276">
                <joint name="left_ankle_pitch" axis="0 1 0" range="-0.9 0.7" />
                <geom size="0.024" mass="0.15" contype="0" conaffinity="0" />
                <body name="left_ankle_roll_link" pos="0 0 0">
                  <joint name="left_ankle_roll" axis="1 0 0" range="-0.4 0.4" />
                  <geom size="0.024" mass="0.15" contype="0" conaffinity="0" />
                  <geom type="box" pos="0.024 0 -0.036" size="0.081 0.03 0.012" mass="0.45" />
                </body>
              </body>
            </body>
          </body>
        </body>
      </body>
      <body name="right_hip_yaw_link" pos="0 -0.075 0">
        <joint name="right_hip_yaw" axis="0 0 1" range="-0.8 0.8" />
        <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
        <body name="right_hip_roll_link" pos="0 0 0">
          <joint name="right_hip_roll" axis="1 0 0" range="-0.9 0.5" />
          <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
          <body name="right_hip_pitch_link" pos="0 0 0">
            <joint name="right_hip_pitch" axis="0 1 0" range="-2 1" />
            <geom size="0.024" mass="0.45" contype="0" conaffinity="0" />
            <geom type="capsule" fromto="0 0 -0.0552 0 0 -0.2484" size="0.036" mass="2.25" />
            <body name="right_knee_link" pos="0 0 -0.276">
              <joint name="right_knee" axis="0 1 0" range="0 2.4" />
              <geom type="capsule" fromto="0 0 -0.048 0 0 -0.216" size="0.027" mass="1.5" />
              <body name="right_ankle_pitch_link" pos="0 0 -0.276">
                <joint name="right_ankle_pitch" axis="0 1 0" range="-0.9 0.7" />
                <geom size="0.024" mass="0.15" contype="0" conaffinity="0" />
                <body name="right_ankle_roll_link" pos="0 0 0">
                  <joint name="right_ankle_roll" axis="1 0 0" range="-0.4 0.4" />
                  <geom size="0.024" mass="0.15" contype="0" conaffinity="0" />
                  <geom type="box" pos="0.024 0 -0.036" size="0.081 0.03 0.012" mass="0.45" />
                </body>
              </body>
            </body>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="waist_yaw" ctrlrange="-53 53" />
    <motor joint="left_hip_yaw" ctrlrange="-44 44" />
    <motor joint="left_hip_roll" ctrlrange="-71 71" />
    <motor joint="left_hip_pitch" ctrlrange="-71 71" />
    <motor joint="left_knee" ctrlrange="-106 106" />
    <motor joint="left_ankle_pitch" ctrlrange="-44 44" />
    <motor joint="left_ankle_roll" ctrlrange="-21 21" />
    <motor joint="left_shoulder_pitch" ctrlrange="-18 18" />
    <motor joint="left_elbow" ctrlrange="-11 11" />
    <motor joint="right_hip_yaw" ctrlrange="-44 44" />
    <motor joint="right_hip_roll" ctrlrange="-71 71" />
    <motor joint="right_hip_pitch" ctrlrange="-71 71" />
    <motor joint="right_knee" ctrlrange="-106 106" />
    <motor joint="right_ankle_pitch" ctrlrange="-44 44" />
    <motor joint="right_ankle_roll" ctrlrange="-21 21" />
    <motor joint="right_shoulder_pitch" ctrlrange="-18 18" />
    <motor joint="right_elbow" ctrlrange="-11 11" />
  </actuator>
</mujoco>
