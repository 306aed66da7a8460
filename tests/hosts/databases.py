"""SQLite and a private PostgreSQL server, with the extensions that were built."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(os.environ.get("LEAPFIND_BUILD", Path(__file__).parents[2] / "build"))
LOAD = f'.load "{BUILD}/sqlite/leapfind"\n'


class SqlError(Exception):
    pass


def _output(command: list[str], script: str) -> list[str]:
    done = subprocess.run(command, input=script.encode(), capture_output=True, check=False)
    if done.returncode < 0:
        raise RuntimeError(f"{command[0]} crashed")
    if done.returncode != 0:
        raise SqlError(done.stderr.decode(errors="replace"))
    return done.stdout.decode().splitlines()


def sqlite(script: str, database: Path | str = ":memory:") -> list[str]:
    return _output(["sqlite3", "-bail", "-init", os.devnull, str(database)], script)


@dataclass
class Postgres:
    folder: Path
    programs: Path

    def __call__(self, script: str, database: str = "postgres") -> list[str]:
        place = ["-h", str(self.folder), "-p", "5432", "-U", "tester", "-d", database]
        return _output([str(self.programs / "psql"), "-XAtq", "-vON_ERROR_STOP=1", *place], script)


@contextmanager
def postgres() -> Iterator[Postgres]:
    """It listens only on a socket in its own temporary folder."""
    programs = Path(subprocess.check_output(["pg_config", "--bindir"], text=True).strip())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # The server refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            shutil.chown(folder, user)

        def run(program: str, *arguments: str) -> None:
            command = [str(programs / program), "-D", "data", *arguments]
            subprocess.run(command, cwd=folder, user=user, check=True, stdout=subprocess.DEVNULL)

        install = ["cmake", "--install", str(BUILD), "--prefix", "/usr/local"]
        staged = os.environ | {"DESTDIR": name}
        subprocess.check_output([*install, "--component", "postgresql"], env=staged)
        run("initdb", "-U", "tester", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync", "-Atrust")
        # Debian's server can take extensions from a staged installation.
        settings = (
            f"-k {name} -p 5432 -c listen_addresses= -c extension_destdir={name} -c fsync=off"
        )
        run("pg_ctl", "start", "-l", "log", "-o", f"{settings} -c shared_buffers=512MB")
        try:
            server = Postgres(folder, programs)
            server("CREATE EXTENSION leapfind")
            yield server
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
