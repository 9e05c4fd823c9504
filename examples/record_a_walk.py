"""Record every signal of a walk, and draw a figure from it. `pandas.DataFrame(walk.columns())` is a table."""

from matplotlib.figure import Figure

import gait_opt

walk = gait_opt.load_gait("steer").record(command=(0.3, 0, 0))
steady = walk.time_s > 5
way = walk.com[steady, 0]
knee = walk.joint_names.index("LKneePitch")
print(f"Speed of the centre of mass: {(way[-1] - way[0]) / 5:.3f} m/s")
print(f"Share of the time on the left foot: {walk.contacts[steady, 0].mean():.2f}")
print(f"Largest torque of the left knee: {abs(walk.torques[steady, knee]).max():.1f} N m")

figure = Figure(layout="constrained")
axes = figure.subplots()
axes.plot(walk.angles[steady, knee], walk.speeds[steady, knee])
axes.set(xlabel="Left knee's angle (rad)", ylabel="Its speed (rad/s)")
figure.savefig("knee.png")
