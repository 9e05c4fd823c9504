"""The world inside the mock Webots, with our ODE robot as its physics. Each method answers a request."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
from user import User

from gait_opt.robots.nao import NAO
from gait_opt.robots.welding import welded
from gait_opt.simulators.ode.physics import OdePhysics
from gait_opt.simulators.recording import start_pose
from gait_opt.simulators.world import World

LINKS = {link.name: link for link in NAO.links if link.role}
RANGES = {name: (link.motor.lower, link.motor.upper) for name, link in LINKS.items()}
RANGES["RHipRoll"] = -0.738, RANGES["RHipRoll"][1]  # The PROTO's is narrower than a NAO's.
START_POSE = start_pose(NAO).tolist()
_ENCODING_STEPS = 5
_SHOVE_N = 100


class Simulation:
    def __init__(self, nodes, options, events):
        self.nodes, self.options, self.events = nodes, options, events
        [self.nao] = [node for node in nodes if node.kind == "Nao"]
        [info] = [node for node in nodes if node.kind == "WorldInfo"]
        assert any(node.one("boundingObject", None) for node in nodes), "there is no floor"
        self.step_ms = info.one("basicTimeStep", 32)
        self.contacts = info.fields.get("contactProperties", [])
        self.mode = options.mode
        self.status = None  # set once Webots is to quit
        self.periods, self.readings = {}, {}
        self.body_slot = {node.one("name", None): node.kind for node in self.nao.fields.get("bodySlot", [])}
        self.gains = dict.fromkeys(LINKS, 10.0)
        self.user, self.caption, self.last_pose = User(events), "", None
        self.keyboard_period, self.keyboard_read_ms = None, -np.inf
        self.movie, self.frames, self.encoding = None, 0, 0
        self.movie_state = "ready"
        self.robot = None
        self._reset()

    def _reset(self):
        """As in Webots, the gains, the sensors' periods, labels and edited fields survive."""
        if self.robot:
            self.robot.close()
        self.robot, self.resetting, self.steps = None, False, 0
        self.targets, self.told = dict.fromkeys(LINKS, 0.0), set()
        self.force, self.torques = np.zeros(3), {name: link.motor.torque for name, link in LINKS.items()}
        self.sensed = dict.fromkeys([*LINKS, *(joint + "S" for joint in LINKS)], 0.0)

    def _body(self):
        """Webots holds still the joints that are told nothing. Here they are welded, as in our own ODE."""
        body = welded(NAO, tuple({LINKS[joint].role.split("_", 1)[1] for joint in self.told or LINKS}))
        links = [replace(one, motor=replace(one.motor, torque=self.torques[one.name])) for one in body.links]
        return replace(body, links=tuple(links))

    def _conditions(self):
        friction, bounce = 1.0, 0.5
        for contact in reversed(self.contacts):
            materials = {contact.one("material1", "default"), contact.one("material2", "default")}
            if materials == {"NAO foot material", "default"}:
                friction, bounce = contact.one("coulombFriction", 1.0), contact.one("bounce", 0.5)
        [gain] = {self.gains[joint] for joint in self.told} or {10.0}
        return World(step_s=self.step_ms / 1000, friction=friction, bounce=bounce, servo_gain=gain)

    def _physics_step(self):
        if not self.robot:
            body = self._body()
            self.robot, self.joints = OdePhysics(body, self._conditions()), body.joints
        self.force[1] += _SHOVE_N * self.user.shoves
        torques = self.robot.step([self.targets[joint] for joint in self.joints], self.force.tolist())
        names = [*self.joints, *(joint + "S" for joint in self.joints)]
        self.sensed.update(zip(names, torques + self.robot.angles()[0].tolist(), strict=True))
        self.user.watch(self)
        self.force = np.zeros(3)
        self.steps += 1
        self.frames += self.movie_state == "recording"
        if self.movie_state == "saving":
            self._encode()
        if self.resetting:
            self.events.note("reset", caption=self.caption)
            self._reset()
        self.events.consider_fault(self)

    def _encode(self):
        self.encoding += 1
        if self.encoding == _ENCODING_STEPS:
            self.movie_state = "failed" if self.events.claim("no_ffmpeg") else "ready"
            if self.movie_state == "ready":
                self.movie.write_text(json.dumps({"steps": self.frames}))

    def torso(self):
        """Its position and its quaternion, with w first."""
        return self.robot.poses()[0].tolist() if self.robot else START_POSE

    def _read(self, device):
        if self.body_slot.get(device) == "InertialUnit":
            w, x, y, z = self.torso()[3:]
            return [x, y, z, w]
        if self.body_slot.get(device) == "Gyro":
            return self.robot.inertial()[1][0].tolist() if self.robot else [0.0] * 3
        return self.sensed[device]

    def _keys(self):
        """A reset turns the clock back, but not the time of the last reading. Only enabling does that."""
        now_ms = self.steps * self.step_ms
        if self.keyboard_period is None or now_ms < self.keyboard_read_ms + self.keyboard_period:
            return []
        self.keyboard_read_ms = now_ms
        return self.user.keys

    def hello(self):
        return {
            "step_ms": self.step_ms,
            "supervisor": self.nao.one("supervisor", False),
            "project": str(self.options.world.parent.parent),
            "motors": RANGES,
            "body_slot": self.body_slot,
        }

    def step(self, milliseconds):
        if self.mode == "pause" and self.status is None:
            # Our user watches for a moment, and then presses play or closes the window.
            self.events.note("paused", caption=self.caption)
            self.mode, self.status = ("realtime", None) if self.events.claim("play") else ("pause", 0)
        for _ in range(round(milliseconds / self.step_ms) if self.status is None else 0):
            self._physics_step()
        for device, period in self.periods.items():
            if self.steps * self.step_ms % period == 0:
                self.readings[device] = self._read(device)
        answer = {"readings": self.readings, "keys": self._keys(), "quit": self.status is not None}
        if self.steps == 0 and self.events.claim("close_in_reset"):
            self.status = 0
        return answer

    def enable(self, device, period):
        self.periods[device] = period

    def enable_keyboard(self, period):
        self.keyboard_period, self.keyboard_read_ms = period, -np.inf

    def set_motor(self, joint, setting, value):
        motor, (lower, upper) = LINKS[joint].motor, RANGES[joint]
        self.told.add(joint)
        assert setting != "target" or lower <= value <= upper, "requested position out of range"
        assert setting != "torque" or 0 <= value <= motor.torque, "more than the motor's maxTorque"
        assert setting == "target" or not self.robot, "conditions can change only right after a reset"
        {"target": self.targets, "gain": self.gains, "torque": self.torques}[setting][joint] = value

    def has_node(self, name):
        return {"value": any(node.name == name for node in self.nodes)}

    def has_field(self, name, field):
        return {"value": any(node.name == name and field in node.fields for node in self.nodes)}

    def set_field(self, name, field, index, value):
        assert not self.robot, "conditions can change only right after a reset"
        assert (field, index) in (("coulombFriction", 0), ("bounce", None)), "wrong field type or index"
        next(node for node in self.nodes if node.name == name).fields[field] = [value]

    def pose(self):
        if self.status is not None:  # A Webots that is closing no longer answers.
            return {"value": self.last_pose}
        *position, w, x, y, z = self.torso()
        cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        matrix = np.eye(4)
        matrix[:3, :3] += 2 * (w * cross + cross @ cross) / (w * w + x * x + y * y + z * z)
        moved = np.subtract(self.nao.fields.get("translation", START_POSE[:3]), START_POSE[:3])
        matrix[:3, 3] = position + moved
        self.last_pose = matrix.ravel().tolist()
        return {"value": self.last_pose}

    def add_force(self, x, y, z):
        self.force += x, y, z

    def label(self, text):
        self.caption = text
        self.events.note("label", caption=text)

    def request_reset(self):
        self.resetting = True

    def set_mode(self, mode):
        self.mode = mode
        self.events.note("mode", mode=mode)

    def quit(self, status):
        self.status = status

    def start_movie(self, file):
        assert not (self.options.no_rendering or self.options.minimize), "there is no picture to record"
        self.movie, self.movie_state = Path(file), "recording"

    def stop_movie(self):
        self.movie_state = "saving"

    def movie_status(self):
        return {"value": self.movie_state}
