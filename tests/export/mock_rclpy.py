"""As much of rclpy and its messages as the exported node uses, in one process and on a simulated clock."""

import sys
from collections import defaultdict
from types import SimpleNamespace


class Graph:
    """Topics, services and timers. A subscriber gets only messages of the type that it asked for."""

    def __init__(self):
        self.listeners, self.services, self.timers, self.time_s = defaultdict(list), {}, [], 0.0
        self.published = {}  # the type of each topic's latest publisher

    def publish(self, topic, message):
        for kind, callback in self.listeners[topic]:
            if isinstance(message, kind):
                callback(message)

    def tick(self):
        """Let the quickest timer's period pass, and call them all."""
        self.time_s += min(period_s for period_s, _ in self.timers)
        for _, callback in self.timers:
            callback()


def message(name, /, **defaults):
    def init(self, **fields):
        assert fields.keys() <= defaults.keys()
        vars(self).update({key: make() for key, make in defaults.items()} | fields)

    return type(name, (), {"__init__": init})


def install(monkeypatch, **parameters):
    """Make the modules importable, and return their graph."""
    graph, vector = Graph(), message("Vector3", x=float, y=float, z=float)

    class Node:
        def __init__(self, name):
            self._own = lambda topic: topic.replace("~", name)

        def declare_parameter(self, name, default):
            return SimpleNamespace(value=parameters.get(name, default))

        def create_subscription(self, kind, topic, callback, _qos):
            graph.listeners[topic].append((kind, callback))
            return topic, (kind, callback)

        def destroy_subscription(self, subscription):
            graph.listeners[subscription[0]].remove(subscription[1])

        def get_publishers_info_by_topic(self, topic):
            return [SimpleNamespace(topic_type=f"geometry_msgs/msg/{graph.published[topic].__name__}")]

        def create_publisher(self, kind, topic, _qos):
            graph.published[topic] = kind
            return SimpleNamespace(publish=lambda one: graph.publish(self._own(topic), one))

        def create_service(self, _kind, name, callback):
            graph.services[self._own(name)] = callback

        def create_timer(self, period_s, callback):
            graph.timers.append((period_s, callback))

        def get_clock(self):
            return SimpleNamespace(now=lambda: SimpleNamespace(nanoseconds=round(1e9 * graph.time_s)))

        def get_logger(self):
            return SimpleNamespace(info=print, warning=lambda text, throttle_duration_sec: print(text))

    twist = message("Twist", linear=vector, angular=vector)
    quaternion = message("Quaternion", w=lambda: 1.0, x=float, y=float, z=float)
    imu = message(
        "Imu", orientation=quaternion, angular_velocity=vector, orientation_covariance=lambda: [0] * 9
    )
    modules = {
        "rclpy": {},
        "rclpy.executors": {"ExternalShutdownException": RuntimeError},
        "rclpy.node": {"Node": Node},
        "rclpy.qos": {"qos_profile_sensor_data": 5},
        "geometry_msgs.msg": {"Twist": twist, "TwistStamped": message("TwistStamped", twist=twist)},
        "sensor_msgs.msg": {"Imu": imu, "JointState": message("JointState", name=list, position=list)},
        "std_msgs.msg": {
            "Float64MultiArray": message("Array", data=list),
            "String": message("String", data=str),
        },
        "std_srvs.srv": {"Trigger": object},
    }
    for name, members in modules.items():
        monkeypatch.setitem(sys.modules, name, SimpleNamespace(**members))
    for name in [one for one in sys.modules if one.startswith("gait_opt_walker")]:
        del sys.modules[name]
    return graph
