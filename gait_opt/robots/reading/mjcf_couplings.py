"""An MJCF's equalities and tendons, which tie its joints to each other."""

import mujoco
import numpy as np

from gait_opt.robots.reading.source import Coupling
from gait_opt.robots.reading.unsimulated import features_of
from gait_opt.robots.reading.xml_file import Node

_EQUALITY, _WRAP = mujoco.mjtEq, mujoco.mjtWrap


def read_couplings(equalities: list[Node], tendons: list[Node], model: mujoco.MjModel) -> list[Coupling]:
    """Those that act. The nodes are the file's elements, in the compiled model's order."""
    couplings = []
    for number in np.flatnonzero(model.eq_active0).tolist():
        what, kind = (
            f"{equalities[number].place}: the equality <{equalities[number].tag}>",
            model.eq_type[number],
        )
        ends = [int(end) for end in (model.eq_obj1id[number], model.eq_obj2id[number]) if end >= 0]
        if kind == _EQUALITY.mjEQ_JOINT:
            offset, ratio, *higher = model.eq_data[number, :5].tolist()
            joints = tuple(model.joint(end).name for end in ends)
            follows = len(ends) == 2
            couplings.append(Coupling(what, joints, (), None if offset or any(higher) else ratio, follows))
        elif kind == _EQUALITY.mjEQ_TENDON:
            couplings += [Coupling(what, *_wrapped(model, end)) for end in ends]
        else:
            on_sites = model.eq_objtype[number] == mujoco.mjtObj.mjOBJ_SITE
            bodies = model.site_bodyid[ends].tolist() if on_sites else ends
            couplings.append(Coupling(what, bodies=tuple(model.body(body).name for body in bodies)))
    for number, node in enumerate(tendons):
        if features := [name for name in features_of(model, "tendon", number) if "actfrc" not in name]:
            only_limits = features == ["limited"]
            has = "limits" if only_limits else ", ".join(name for name in features if name != "limited")
            what = f"{node.place}: the tendon {model.tendon(number).name or node.tag!r}, with its {has},"
            couplings.append(Coupling(what, *_wrapped(model, number), only_limits=only_limits))
    return couplings


def _wrapped(model: mujoco.MjModel, tendon: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The joints of a fixed tendon, and the bodies at the ends of a spatial one."""
    wraps = model.tendon_adr[tendon] + np.arange(model.tendon_num[tendon])
    joints, sites = (
        model.wrap_objid[wraps[model.wrap_type[wraps] == kind]].tolist()
        for kind in (_WRAP.mjWRAP_JOINT, _WRAP.mjWRAP_SITE)
    )
    bodies = model.site_bodyid[sites[:1] + sites[-1:]].tolist()
    return tuple(model.joint(one).name for one in joints), tuple(model.body(one).name for one in bodies)
