"""An input method for IBus. `method` and `field` are its logic; `service` and `engine` put that on D-Bus."""
