"""The portal: a small HTTP server, who may ask it, and what it answers."""
