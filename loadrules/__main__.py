from loadrules.cli import main

main(prog_name="loadrules")
