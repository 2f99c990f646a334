"""What to say when a child process cannot load Gmsh."""

_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
GMSH_MISSING = "Gmsh could not be loaded: {}. On Debian or Ubuntu, run: sudo apt-get install " + _LIBRARIES
