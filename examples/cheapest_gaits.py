"""Find the cheapest gait at each of two speeds. `gait-opt front` does the same.

The searches are short. Leave out `settings` for full ones.
"""

import gait_opt

brief = {"search.population": 32, "search.generations": 40, "search.finish_share": 0.4}
front = gait_opt.front("default", speeds=[0.15, 0.25], settings=brief, progress=True)
for row in front.runs:
    print(f"At {row['speed_m_s']:.3f} m/s the cost is {row['cost_of_transport']:.3f}: {row['gait']}")
print("The gaits, front.csv and front.svg are in", front.folder)
