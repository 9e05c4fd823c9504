"""What the viewer, the video and the report's animation all show: a NAO on a floor marked in metres."""
