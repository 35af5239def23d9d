"""WiFi, the set-up access point, NTP, and the thread for calls that block."""
