"""`loadrules drop`."""

from loadrules.commands.running import job_command
from loadrules.jobs.drop import DROP

command = job_command(DROP)
