# A Guaranteed Load Drop that is met by running a generator.
area: drop
revisions: [20, 22, 38, 39]
cite: Manual 19, Attachment A, Generation

formulas:
  generation_comparison_kw:
    title: Comparison load of a site with a generator
    unit: kW
    value: metered_kw + output_kw
    reading: With load data, the comparison load is the metered load plus the generator's output, and the cap applies.
  generator_barred:
    title: Whether the generator would have run anyway
    # A blank declaration does not bar the generator. It draws the warning generator_undeclared.
    value: >-
      basis in ['gld', 'generation_only'] and comparison == 'generation'
      and not first(generator_otherwise_idle, true)

checks:
  generator_undeclared:
    title: The generator is not declared to be otherwise idle
    each: location
    when: >-
      basis in ['gld', 'generation_only'] and comparison == 'generation'
      and not known(generator_otherwise_idle)
    severity: warning
    message: Nobody has declared that the generator would not have run anyway. The figures are provisional.
    cure: Put yes in the column generator_otherwise_idle, if that is so.
  generator_would_run:
    title: The generator would have run anyway
    each: location
    when: generator_barred
    severity: adverse
    message: The generator would have run anyway, so its output earns nothing.
    cure: Register another comparison load.
  no_output_data:
    title: The generator's output is not given
    cite: Manual 19, Attachment A, Estimate of Comparison Load
    each: location
    when: >-
      basis in ['gld', 'generation_only'] and comparison == 'generation'
      and not has_output_data
    severity: warning
    message: Its comparison load is generation, but there is no generator output for it.
    cure: Give it with --generation, under the same location_id.
  load_data_expected:
    title: Load data is expected as well as the generator's output
    cite: Manual 19, Attachment A, Contractually Interruptible
    each: location
    when: basis == 'generation_only' and plc_kw > load_data_above_kw
    severity: warning
    message: >-
      The drop rests on generator output alone, but load data is expected where the PLC ({plc_kw} kW) is above
      {load_data_above_kw} kW.
    cure: Supply the location's interval load data.
  negative_output:
    title: Negative generator output
    each: response
    when: comparison == 'generation' and known(backward_hours)
    severity: warning
    message: The generator's output is negative in {backward_hours}, so it earns nothing there.
    cure: Give output as a positive number.

cases:
  - name: with load data a generator's output is added to the load
    given: {basis: gld, comparison: generation, season: summer, plc_kw: 900, metered_kw: 600, output_kw: 400, loss_factor: 1.05}
    expect: {comparison_kw: 1000, formula_kw: 270}  # The cap binds: 900 - 600 x 1.05.
  - name: without load data the drop is output with losses, and needs no cap
    given: &alone {basis: generation_only, comparison: generation, season: summer, plc_kw: 500, output_kw: 400, loss_factor: 1.05}
    expect: {cap_kw: blank, is_uncapped: false, data_missing: false, credit_kw: 420}
  - name: a generator that would have run anyway earns nothing
    given: {<<: *alone, generator_otherwise_idle: false}
    expect: {credit_kw: 0, generator_would_run: true, generator_undeclared: false}
  - name: a generator with no declaration is warned of
    given: *alone
    expect: {generator_undeclared: true, generator_would_run: false}
  - name: a site that registers no generator needs no declaration and no output
    given: {basis: gld, comparison: cbl, has_output_data: false, backward_hours: HE15}
    expect: {generator_undeclared: false, no_output_data: false, negative_output: false}
  - name: a generator alone needs no load data at a PLC of 500 kW
    given: *alone
    expect: {load_data_expected: false}
  - name: load data is expected above a PLC of 500 kW
    given: {<<: *alone, plc_kw: 500.001}
    expect: {load_data_expected: true}
  - name: generation needs output
    given: {basis: gld, comparison: generation, has_output_data: false}
    expect: {no_output_data: true}
  - name: generation needs output that is not negative
    given: {basis: gld, comparison: generation, has_output_data: true, backward_hours: HE15}
    expect: {negative_output: true, no_output_data: false}
