"""The build backend of the top folder: setuptools, in client/python."""

import os

from setuptools.build_meta import *  # noqa: F401, F403

os.chdir("client/python")
