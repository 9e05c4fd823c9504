<!-- A humanoid of 1.6 m and 50 kg with torque motors: six joints a leg, two an arm, and a waist.
     x is forward, y left and z up. -->
<mujoco model="humanoid">
  <compiler angle="radian" />
  <default>
    <joint damping="0.1962" armature="0.032" />
  </default>
  <worldbody>
    <body name="pelvis" pos="0 0 0.8">
      <freejoint />
      <geom type="box" pos="0 0 0.08" size="0.08 0.136 0.048" mass="6.5" />
      <body name="waist_yaw_link" pos="0 0 0.16">
        <joint name="waist_yaw" axis="0 0 1" range="-1 1" />
        <geom type="box" pos="0 0 0.208" size="0.088 0.144 0.176" mass="16.5" />
        <geom type="box" pos="0 0 0.536" size="0.08 0.072 0.104" mass="2.5" />
        <body name="left_shoulder_pitch_link" pos="0 0.224 0.344">
          <joint name="left_shoulder_pitch" axis="0 1 0" range="-2.5 1.2" />
          <geom type="capsule" fromto="0 0.0064 -0.0528 0 0.0288 -0.2376" size="0.036" mass="1.5" />
          <body name="left_elbow_link" pos="0 0.032 -0.264">
            <joint name="left_elbow" axis="0 1 0" range="-2.2 0.1" />
            <geom type="capsule" fromto="0.016 0 -0.048 0.072 0 -0.216" size="0.032" mass="1" />
          </body>
        </body>
        <body name="right_shoulder_pitch_link" pos="0 -0.224 0.344">
          <joint name="right_shoulder_pitch" axis="0 1 0" range="-2.5 1.2" />
          <geom type="capsule" fromto="0 -0.0064 -0.0528 0 -0.0288 -0.2376" size="0.036" mass="1.5" />
          <body name="right_elbow_link" pos="0 -0.032 -0.264">
            <joint name="right_elbow" axis="0 1 0" range="-2.2 0.1" />
            <geom type="capsule" fromto="0.016 0 -0.048 0.072 0 -0.216" size="0.032" mass="1" />
          </body>
        </body>
      </body>
      <body name="left_hip_yaw_link" pos="0 0.1 0">
        <joint name="left_hip_yaw" axis="0 0 1" range="-0.8 0.8" />
        <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
        <body name="left_hip_roll_link" pos="0 0 0">
          <joint name="left_hip_roll" axis="1 0 0" range="-0.5 0.9" />
          <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
          <body name="left_hip_pitch_link" pos="0 0 0">
            <joint name="left_hip_pitch" axis="0 1 0" range="-2 1" />
            <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
            <geom type="capsule" fromto="0 0 -0.0736 0 0 -0.3312" size="0.048" mass="3.75" />
            <body name="left_knee_link" pos="0 0 -0.368">
              <joint name="left_knee" axis="0 1 0" range="0 2.4" />
              <geom type="capsule" fromto="0 0 -0.064 0 0 -0.288" size="0.036" mass="2.5" />
              <body name="left_ankle_pitch_link" pos="0 0 -0.368">
                <joint name="left_ankle_pitch" axis="0 1 0" range="-0.9 0.7" />
                <geom size="0.032" mass="0.25" contype="0" conaffinity="0" />
                <body name="left_ankle_roll_link" pos="0 0 0">
                  <joint name="left_ankle_roll" axis="1 0 0" range="-0.4 0.4" />
                  <geom size="0.032" mass="0.25" contype="0" conaffinity="0" />
                  <geom type="box" pos="0.032 0 -0.048" size="0.108 0.04 0.016" mass="0.75" />
                </body>
              </body>
            </body>
          </body>
        </body>
      </body>
      <body name="right_hip_yaw_link" pos="0 -0.1 0">
        <joint name="right_hip_yaw" axis="0 0 1" range="-0.8 0.8" />
        <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
        <body name="right_hip_roll_link" pos="0 0 0">
          <joint name="right_hip_roll" axis="1 0 0" range="-0.9 0.5" />
          <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
          <body name="right_hip_pitch_link" pos="0 0 0">
            <joint name="right_hip_pitch" axis="0 1 0" range="-2 1" />
            <geom size="0.032" mass="0.75" contype="0" conaffinity="0" />
            <geom type="capsule" fromto="0 0 -0.0736 0 0 -0.3312" size="0.048" mass="3.75" />
            <body name="right_knee_link" pos="0 0 -0.368">
              <joint name="right_knee" axis="0 1 0" range="0 2.4" />
              <geom type="capsule" fromto="0 0 -0.064 0 0 -0.288" size="0.036" mass="2.5" />
              <body name="right_ankle_pitch_link" pos="0 0 -0.368">
                <joint name="right_ankle_pitch" axis="0 1 0" range="-0.9 0.7" />
                <geom size="0.032" mass="0.25" contype="0" conaffinity="0" />
                <body name="right_ankle_roll_link" pos="0 0 0">
                  <joint name="right_ankle_roll" axis="1 0 0" range="-0.4 0.4" />
                  <geom size="0.032" mass="0.25" contype="0" conaffinity="0" />
                  <geom type="box" pos="0.032 0 -0.048" size="0.108 0.04 0.016" mass="0.75" />
                </body>
              </body>
            </body>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="waist_yaw" ctrlrange="-118 118" />
    <motor joint="left_hip_yaw" ctrlrange="-98 98" />
    <motor joint="left_hip_roll" ctrlrange="-157 157" />
    <motor joint="left_hip_pitch" ctrlrange="-157 157" />
    <motor joint="left_knee" ctrlrange="-235 235" />
    <motor joint="left_ankle_pitch" ctrlrange="-98 98" />
    <motor joint="left_ankle_roll" ctrlrange="-47 47" />
    <motor joint="left_shoulder_pitch" ctrlrange="-39 39" />
    <motor joint="left_elbow" ctrlrange="-24 24" />
    <motor joint="right_hip_yaw" ctrlrange="-98 98" />
    <motor joint="right_hip_roll" ctrlrange="-157 157" />
    <motor joint="right_hip_pitch" ctrlrange="-157 157" />
    <motor joint="right_knee" ctrlrange="-235 235" />
    <motor joint="right_ankle_pitch" ctrlrange="-98 98" />
    <motor joint="right_ankle_roll" ctrlrange="-47 47" />
    <motor joint="right_shoulder_pitch" ctrlrange="-39 39" />
    <motor joint="right_elbow" ctrlrange="-24 24" />
  </actuator>
</mujoco>
