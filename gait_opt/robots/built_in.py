"""The robots that a config's `robot` key can name."""

from gait_opt.robots.nao import NAO, WEBOTS_NAO

ROBOTS = {"nao": NAO, "nao-webots": WEBOTS_NAO}
