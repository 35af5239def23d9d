"""One module for each name under /api/. `app.py` says who may use it, and hands it its parts."""
