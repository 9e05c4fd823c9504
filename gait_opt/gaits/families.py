"""The gait families, by the name that a config's `gait` key takes. A new one is an entry in this table."""

from gait_opt.gaits.pendulum.family import PENDULUM
from gait_opt.gaits.steerable import STEERABLE
from gait_opt.gaits.table_xi import TABLE_XI

FAMILIES = {family.name: family for family in (TABLE_XI, STEERABLE, PENDULUM)}
