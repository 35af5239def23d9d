"""What the stick tells the broker, and through it Home Assistant."""
