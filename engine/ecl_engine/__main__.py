from ecl_engine.cli import main

main()
