"""What a compiled model holds that we do not simulate.

Every field of the model is compared with that of a plain one. A field that differs, and is not listed here as
read or as harmless, is reported. So a feature of MuJoCo that we have never heard of still gets its note.
"""

from functools import cache

import mujoco
import numpy as np

_PLAIN = """<mujoco><worldbody><body><joint name="joint"/><geom size="1"/></body></worldbody>
<tendon><fixed><joint joint="joint" coef="1"/></fixed></tendon>
<actuator><motor joint="joint"/></actuator></mujoco>"""

# Fields with these endings are indices, counts, users' data or what the compiler derives.
_BOOKKEEPING = ("id", "adr", "num", "0", "user", "group", "type", "sameframe", "rgba")
_KNOWN = {
    "jnt": "actfrclimited actfrcrange axis limited pos range margin solimp solref",
    "dof": "armature damping frictionloss length solimp solref",
    "actuator": "actearly armature biasprm ctrllimited ctrlrange ctrlspec damping dynprm "
    "forcelimited forcerange gainprm gear history lengthrange actlimited actrange",
    "body": "conaffinity contype inertia ipos iquat margin mass pos quat simple subtreemass",
    "geom": "aabb castshadow conaffinity condim friction pos priority quat rbound size solimp solref",
    "tendon": "lengthspring margin range solimp_fri solimp_lim solref_fri solref_lim width",
}
# The solver's settings change how exactly a model is solved, but not the model.
_SOLVER = ("ccd_", "sdf_", "ls_", "noslip_", "sleep_", "o_", "iterations", "tolerance", "jacobian", "solver")
_KNOWN_OPTIONS = (*_SOLVER, "integrator", "timestep", "magnetic", "disable", "enable", "solmix", "fricmix")
_FLAGS_OF_THE_SOLVER = (
    "AUTORESET CONTACT DIAGEXACT ENERGY EULERDAMP FILTERPARENT FWDINV INVDISCRETE ISLAND MIDPHASE MULTICCD "
    "NATIVECCD REFSAFE SENSOR SLEEP WARMSTART"
)


@cache
def _plain() -> mujoco.MjModel:
    return mujoco.MjModel.from_xml_string(_PLAIN)


@cache
def _fields(element: str) -> list[str]:
    names = (name.removeprefix(f"{element}_") for name in dir(_plain()) if name.startswith(f"{element}_"))
    return [name for name in names if not name.endswith(_BOOKKEEPING) and name not in _KNOWN[element].split()]


def features_of(model: mujoco.MjModel, element: str, number: int) -> list[str]:
    """The fields, such as `stiffness`, in which an `element` such as a `jnt` differs from a plain one."""

    def differs(name: str) -> bool:
        return not np.array_equal(getattr(model, name)[number], getattr(_plain(), name)[-1])

    return [name for name in _fields(element) if differs(f"{element}_{name}")]


def options_of(model: mujoco.MjModel) -> list[str]:
    """The model's options and flags that change its physics, such as `wind`."""
    own, plain = model.opt, _plain().opt
    names = (name for name in dir(plain) if not name.startswith(("_", *_KNOWN_OPTIONS)))
    found = [name for name in names if not np.allclose(getattr(own, name), getattr(plain, name), rtol=2e-3)]
    for flags, bits in ((own.disableflags, mujoco.mjtDisableBit), (own.enableflags, mujoco.mjtEnableBit)):
        for name, bit in bits.__members__.items():
            prefix, _, word = name.partition("_")
            if word and prefix != "mjN" and flags & int(bit) and word not in _FLAGS_OF_THE_SOLVER.split():
                found.append(f"flag {word.lower()}")
    return found
