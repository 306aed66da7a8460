import os
import signal
import tempfile

from hypothesis import configuration, settings

os.environ["LEAPFIND_PROFILE"] = "none"
# A background job starts with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
_storage = tempfile.TemporaryDirectory()
configuration.set_hypothesis_home_dir(_storage.name)
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")
