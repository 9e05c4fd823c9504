"""Common servos by name, with the figures of their data sheets.

The Dynamixels' are from the ROBOTIS e-Manual, at 12 V. The STS3215's are Feetech's rating at 7.4 V, as its
sellers reprint it. No data sheet gives gains in N m/rad, since they depend on the servo's settings.
"""

import math


def _data_sheet(stall_nm: float, no_load_rpm: float, backlash_deg: float | None = None) -> dict[str, float]:
    figures = {"torque_nm": stall_nm, "speed_rad_s": round(no_load_rpm * math.tau / 60, 2)}
    return figures if backlash_deg is None else figures | {"backlash_deg": backlash_deg}


SERVOS = {
    "ax-12a": _data_sheet(1.5, 59),
    "mx-28": _data_sheet(2.5, 55, 0.33),
    "mx-64": _data_sheet(6.0, 63, 0.33),
    "mx-106": _data_sheet(8.4, 45, 0.33),
    "xm430-w350": _data_sheet(4.1, 46, 0.25),
    "xm540-w270": _data_sheet(10.6, 30, 0.25),
    "sts3215": _data_sheet(1.91, 52, 0.5),
}
"""Each servo's figures have the keys of a motor in the robot's YAML."""
