-- Sets the plugin up when it is on the runtime path at startup.

require("gpx").setup()
