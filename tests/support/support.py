"""Running commands, and reporting unittest's results in TAP."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(command, cwd=None, check=True, timeout=300, **variables):
    """Runs a shell command and returns its output. A variable that is None is
    taken out of its environment."""
    environment = {name: str(value)
                   for name, value in {**os.environ, **variables}.items()
                   if value is not None}
    done = subprocess.run(
        command, shell=True, cwd=cwd, env=environment, timeout=timeout,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT, errors="replace", executable="bash")
    if check and done.returncode:
        raise AssertionError(f"{command} failed:\n{done.stdout}")
    return done.stdout


@contextlib.contextmanager
def background(command, **variables):
    process = subprocess.Popen(
        ["bash", "-c", f"exec {command}"], stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL, env={**os.environ, **variables})
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(2)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def wait_until(condition, what):
    deadline = time.monotonic() + 40
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.1)


class Scratch(unittest.TestCase):
    """Tests a script in a folder of its own, where stand-ins come first on the
    path. A stand-in may add a line to the file `calls`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="bilateralo1-")
        self.addCleanup(folder.cleanup)
        self.root = Path(folder.name)
        self.environment = {
            "HOME": self.root, "PATH": f"{self.root}/bin:/usr/bin:/bin"}
        self.write("calls", "")
        self.stand_in("sudo", 'exec "$@"')

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def stand_in(self, name, script):
        self.write(f"bin/{name}", f"#!/bin/bash\n{script}\n").chmod(0o755)

    def calls(self):
        return (self.root / "calls").read_text().splitlines()

    def outcome(self, command, status, stdin=subprocess.DEVNULL):
        done = subprocess.run(
            command, cwd=self.root, env=self.environment, timeout=60,
            stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout


class TapResult(unittest.TestResult):
    count = 0

    def report(self, word, test, note=""):
        self.count += 1
        print(f"{word} {self.count} {test.id()}{note}", flush=True)

    def addSuccess(self, test):
        self.report("ok", test)

    def addSkip(self, test, reason):
        self.report("ok", test, f" # SKIP {reason}")

    def addError(self, test, error):
        super().addError(test, error)
        print(self.errors[-1][1], file=sys.stderr)
        self.report("not ok", test)

    addFailure = addError


def main():
    result = TapResult()
    unittest.defaultTestLoader.loadTestsFromNames(
        [f"__main__.{name}" for name in sys.argv[1:]] or ["__main__"]
    ).run(result)
    print(f"1..{result.count}")
    sys.exit(not result.wasSuccessful())
