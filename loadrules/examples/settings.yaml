organization: Example Energy Services (made up)
address: Every name and figure in this document is an example.
