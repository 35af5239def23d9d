"""Counters, hours and the tariff. Nothing here touches a pin or the network."""
