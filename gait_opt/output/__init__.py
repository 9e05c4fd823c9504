"""What people look at or take away: plots, the report, video and exports."""
