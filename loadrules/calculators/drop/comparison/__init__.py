"""The comparison load of a Guaranteed Load Drop (GLD): what the site would have used without the event.

Manual 19, Attachment A, Estimate of Comparison Load for Guaranteed Load Drop (GLD) Customers.

| Module | Its job |
|---|---|
| `method` | What a comparison method must provide |
| `registry` | The methods, by their code in the registrations |
| `same_day`, `comparable_day`, `baseline`, `regression` | One method each. `same_day` is the simplest to copy |
| `history` | The meter data that a method works from |
| `loads` | Applies each location's method |
| `scoring` | Measures a method's error on days without an event |
"""
