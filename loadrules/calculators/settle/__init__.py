"""What a CSP's book earns and costs in one delivery year: Manual 18, sections 8.4A, 8.6, 8.7 and 9.1.6.

A Performance Assessment Interval (PAI) is five minutes that PJM declares an emergency. `determine` has the load drops
measured as `drop` measures them, and then takes these steps:

| Module | From | To |
|---|---|---|
| `year`, `book`, `contract_shares` and `market` | the registrations | locations, registrations and priced resources |
| `pais`, `called_hours` and `idle_pais` | the PAIs and the measured drops | the intervals that are assessed |
| `substitutes` | those hours | the same, with substitutes' locations in place of others |
| `spans`, with `five_minutes` | those hours | each registration's performance |
| `netting` | that performance | each resource's shortfall or bonus in each PAI |
| `rosters`, `occasions`, `retests`, `elections` and `zone_tests` | the hours of tests | each zone's test charge |
| `stop_loss` | those shortfalls, and the daily commitments | what is taken off each resource's charge |
| `accounts`, with `sharing` | all of those | the dollars of each resource, and of each location |
| `tables`, `summaries` and `headline` | those dollars | what the result shows |

For a customer's statement, `stated` picks out that customer's figures, and `customer` works from them alone.
"""

AREA = "settle"
"""The folder of the rulebook that holds these rules."""
