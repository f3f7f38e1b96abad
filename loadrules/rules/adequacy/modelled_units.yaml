# Which units a study counts. The facts are those of the subject `unit`, in units.yaml.
area: adequacy
revisions: [4]
cite: Manual 20, section 4.3

formulas:
  standing:
    title: Whether the unit is in service in the delivery year
    # - not_yet: the unit enters service after the delivery year.
    # - retired: it retires in or before the delivery year. If either year is blank, its status decides.
    # - there: any other unit.
    value: >-
      'not_yet' if first(online_year > delivery_year, false)
      else 'retired' if first(retirement_year <= delivery_year, status == 'retiring')
      else 'there'
    reading: A unit is taken to enter service, or retire, before the summer of the year given.

tables:
  # units.csv gives the id of the row that decided, as each unit's reason.
  modelled:
    title: Whether the unit is modelled
    hit: first
    inputs: [standing, status, is_zonal, on_500kv, has_isa, has_rmr, committed, agreed]
    rows:
      - {id: zonal-500kv, when: {is_zonal: "true", on_500kv: "true"}, then: "false"}
      - {id: not-in-service, when: {standing: not_yet}, then: "false"}
      - {id: retired, when: {standing: retired, has_rmr: "false"}, then: "false"}
      - {id: planned-without-isa, when: {status: planned, has_isa: "false"}, then: "false"}
      - {id: mothballed-uncommitted, when: {status: mothballed, committed: "false"}, then: "false"}
      - {id: not-agreed, when: {status: [energy_only, behind_the_meter], agreed: "false"}, then: "false"}
      - {id: counts, then: "true"}

cases:
  - name: a unit on the 500 kV system counts in an area of several zones
    given: &unit
      status: existing
      is_zonal: false
      on_500kv: true
      has_isa: false
      has_rmr: false
      committed: false
      agreed: false
      delivery_year: 2027
      online_year: 2027
      retirement_year: 2028
    expect: {modelled: true}
  - name: a unit on the 500 kV system does not count in one zone
    given: {<<: *unit, is_zonal: true}
    expect: {modelled: false}
  - name: a unit that is not yet built
    given: {<<: *unit, online_year: 2028}
    expect: {modelled: false}
  - name: a retired unit
    given: {<<: *unit, retirement_year: 2027}
    expect: {modelled: false}
  - name: a retiring unit that must run
    given: {<<: *unit, status: retiring, retirement_year: blank, has_rmr: true}
    expect: {modelled: true, standing: retired}
  - name: a unit that retires later
    given: {<<: *unit, status: retiring}
    expect: {modelled: true}
  - name: with no delivery year a unit's years are not used
    given: {<<: *unit, delivery_year: blank}
    expect: {modelled: true, standing: there}
  - name: a planned unit
    given: {<<: *unit, status: planned}
    expect: {modelled: false}
  - name: a planned unit with an ISA
    given: {<<: *unit, status: planned, has_isa: true}
    expect: {modelled: true}
  - name: a mothballed unit
    given: {<<: *unit, status: mothballed}
    expect: {modelled: false}
  - name: a mothballed unit that is committed
    given: {<<: *unit, status: mothballed, committed: true}
    expect: {modelled: true}
  - name: an energy-only unit
    given: {<<: *unit, status: energy_only}
    expect: {modelled: false}
  - name: a unit behind the meter by agreement
    given: {<<: *unit, status: behind_the_meter, agreed: true}
    expect: {modelled: true}
