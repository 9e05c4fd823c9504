format: 3
model: humanoid.xml
estimate_inertias: true
motors: {backlash_deg: 0.5}
