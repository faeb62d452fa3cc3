"""The layouts' hot loops, in viper. They check no bounds: their callers do."""
