"""From a URDF or an MJCF to a `Robot`. `parsing.py` holds the steps in their order.

`model.py` has MuJoCo compile the file, once `urdf.py` or `mjcf.py` has made it safe, and gives a `Mechanism`.
`anatomy.py`, `soles.py` and `motors.py` fill in a `Description` of that, and `assembly.py` builds the robot.
"""
