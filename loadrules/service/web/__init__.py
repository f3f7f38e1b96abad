"""The HTTP side of the service.

The `*_api` modules hold the routes under /api/v1, and the `*_pages` modules the review desk's pages. A page calls the
API's function where there is one, so the two cannot come to differ in what they allow.
"""
