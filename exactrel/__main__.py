from exactrel.cli.main import run

run()
