"""What runs when Webots opens one of our worlds. The scripts in controllers/ call these."""
