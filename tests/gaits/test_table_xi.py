import numpy as np
import pytest

from gait_opt.gaits.controller import gait_record
from gait_opt.gaits.law import by_role, slots
from gait_opt.gaits.table_xi import TABLE_XI, table_xi
from tests.episodes import BODY, JOINTS

GAIT = np.array([[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 0.5, 1.0]])
# Two moments half a cycle apart: s1 = 0.6 and s2 = 0.8, then both negated.
S1, S2 = np.array([0.6, -0.6]), np.array([0.8, -0.8])
PRINTED = {
    "RHipRoll": (0.03, -0.03),
    "LHipRoll": (0.03, -0.03),
    "RHipPitch": (-0.38, -0.22),
    "LHipPitch": (-0.22, -0.38),
    "RKneePitch": (0.62, 0.5),
    "LKneePitch": (0.62, 0.5),
    "RAnklePitch": (-0.46, -0.94),
    "LAnklePitch": (-0.94, -0.46),
    "RAnkleRoll": (-0.24, 0.24),
    "LAnkleRoll": (-0.24, 0.24),
    "RShoulderPitch": (-1.36, -0.64),
    "LShoulderPitch": (1.36, 0.64),
}
CORRECTED = PRINTED | {
    "RKneePitch": (0.5, 0.62),
    "RShoulderPitch": (1.36, 0.64),
    "LShoulderPitch": (0.64, 1.36),
}


@pytest.mark.parametrize("joint", JOINTS)
@pytest.mark.parametrize(("formulation", "table"), [("printed", PRINTED), ("corrected", CORRECTED)])
def test_each_row(formulation, table, joint):
    gait = gait_record(TABLE_XI.names, GAIT, {"printed": formulation == "printed", "arm_droop": 0})
    table_xi(gait, S1, S2, 1, targets := by_role())
    role, side = slots(BODY)[JOINTS.index(joint)]
    np.testing.assert_allclose(getattr(targets, role)[side], table[joint])
