"""The HTTP API, the review desk and their database.

A *case* is one matter that an organization has brought, such as a month's load drops. Each time that its job is
calculated is a *run*. An *official* case goes through *steps* until staff issue a *determination*.

A request travels through the modules in this order:

1. `web/` identifies the user, and reads the request into a `SubmittedForm` (`forms`, `fields`).
2. `filing`, `steps` or `reconciliation` changes a case (`cases`), and queues a run with its `RunOrder` (`orders`).
3. `workers` claims the run and starts a process, in which `work` calculates it.
4. `finishing` stores what the process made, and moves the case on.
5. `views` shows the case, in the shapes that `responses` declares.

`records` declares the database's tables, `store` opens it, and `backup` copies it.
"""
