# A zone's Temperature-Humidity Index (THI) and Winter Weather Parameter (WWP), from its weather stations.
area: weather
revisions: [20, 22, 38, 39]
cite: Manual 19, section 3.2, Weather Data

subjects:
  observation:
    title: The temperature and humidity of one hour
    facts:
      temp_f: {title: Dry bulb temperature, unit: °F}
      rh_pct: {title: Relative humidity, unit: "%"}
    results: [thi]

  observation_with_wind:
    title: The temperature, humidity and wind of one hour, as the forecast takes them
    includes: [observation]
    facts:
      wind_mph: {title: Wind speed, unit: mph}
    results: [thi, wwp]

  zone_hour:
    title: One hour of a zone's weather, as weighted means of its stations'
    labels:
      hour: {title: The hour's number, kind: whole}
    includes: [observation]
    facts:
      station_thi: {title: Weighted mean of the stations' own THI}
    results: [zonal_thi, other_thi]

  zone:
    title: How well the weather supplied covers one zone's stations
    findings_about: [subject]
    labels:
      subject: {title: The zone}
    facts:
      absent_stations: {title: The zone's stations that have no data, kind: text}
      other_stations: {title: Stations in the weather that are not the zone's, kind: text}
      partial_hours: {title: Hours in which one of the stations supplied has no THI, unit: hours}

parameters:
  stations:
    title: Each zone's weather stations and their weights
    cite: &supplement "2026 Load Forecast Supplement, Table 3"
    kind: mapping from text to mapping from text to number
    minimum: 0
    reading: >-
      Weights are shares of their sum, so Dominion's three stations are a third each. Where a station has no value, the
      others share its weight.
    # A station is named by its airport's code.
    value:
      AE: {ACY: 100}
      AEP: {CAK: 15.1, CMH: 23.4, CRW: 22.6, FWA: 22.7, ROA: 16.2}
      APS: {IAD: 30, PIT: 70}
      ATSI: {CAK: 46.5, CLE: 30, PIT: 8.5, TOL: 15}
      BGE: {BWI: 100}
      COMED: {ORD: 100}
      DAYTON: {DAY: 100}
      DEOK: {CVG: 100}
      DLCO: {PIT: 100}
      DOM: {IAD: 33.3, ORF: 33.3, RIC: 33.3}
      DPL: {ILG: 70, WAL: 30}
      EKPC: {CVG: 25, LEX: 49, SDF: 26}
      JCPL: {ACY: 25, EWR: 75}
      METED: {ABE: 50, PHL: 50}
      PECO: {PHL: 100}
      PENLC: {ERI: 50, IPT: 50}
      PEPCO: {DCA: 100}
      PL: {ABE: 25, AVP: 25, IPT: 25, MDT: 25}
      PS: {EWR: 100}
      RECO: {EWR: 100}
      UGI: {AVP: 100}
    by_revision:
      20: &exhibit_2
        cite: Manual 19, revision 22, Exhibit 2
        value:
          AE: {ACY: 1}
          AEP: {CMH: 0.5, FWA: 0.2, ROA: 0.3}
          APS: {IAD: 0.3, PIT: 0.7}
          ATSI: {CAK: 0.465, CLE: 0.3, TOL: 0.15, PIT: 0.085}
          BGE: {BWI: 1}
          COMED: {ORD: 1}
          DAYTON: {DAY: 1}
          DEOK: {CVG: 1}
          DLCO: {PIT: 1}
          DOM: {IAD: 0.3333, ORF: 0.3333, RIC: 0.3334}
          DPL: {ILG: 0.7, WAL: 0.3}
          JCPL: {EWR: 0.75, ACY: 0.25}
          METED: {PHL: 0.5, ABE: 0.5}
          PECO: {PHL: 1}
          PENLC: {ERI: 0.5, IPT: 0.5}
          PEPCO: {DCA: 1}
          PL: {ABE: 0.6, IPT: 0.4}
          PS: {EWR: 1}
          RECO: {EWR: 1}
          UGI: {AVP: 1}
      22: *exhibit_2
  thi_base_f:
    title: Temperature from which humidity affects the THI
    value: 58
    unit: °F
    kind: number
    minimum: -1000000  # In effect, no limit.
  thi_dryness:
    title: Fall in the THI in perfectly dry air, for each degree above the base temperature
    value: 0.55
    kind: number
    minimum: 0
  calm_mph:
    title: Wind speed above which wind lowers the WWP
    value: 10
    unit: mph
    kind: number
    minimum: 0
  wind_chill:
    title: Degrees taken off the WWP for each mph above the calm speed
    value: 0.5
    unit: °F per mph
    kind: number
    minimum: 0
  thi_by_station:
    title: Work out THI at each station, then average
    cite: *supplement
    value: false
    kind: flag
    switch: true
    reading: >-
      A zone's temperature and humidity are the weighted means of its stations', and its THI follows from them. The
      other interpretation averages the stations' own THI.

formulas:
  # A saved forecast model records this formula's text, to notice a change. Rewording it would make them all look stale.
  thi:
    title: Temperature-Humidity Index
    value: >-
      temp_f if temp_f < thi_base_f
      else temp_f - thi_dryness * (1 - rh_pct / 100) * (temp_f - thi_base_f)
    reading: The supplement's equation 14 is misprinted, so Manual 19's formula is used.
  wwp:
    title: Winter Weather Parameter
    unit: °F
    value: temp_f - wind_chill * max(first(wind_mph, 0) - calm_mph, 0)
  zonal_thi:
    title: The zone's THI
    value: station_thi if thi_by_station else first(thi, station_thi)
  other_thi:
    title: The zone's THI under the interpretation that was not chosen
    value: first(thi, station_thi) if thi_by_station else station_thi

checks:
  stations_absent:
    title: Some of the zone's weather stations have no data
    cite: *supplement
    each: zone
    when: known(absent_stations)
    severity: warning
    message: There is no temperature and humidity for {absent_stations}, so the other stations share the weight, and the THI is not PJM's own.
    cure: Supply every station, or give your own weights with --stations.

  stations_unused:
    title: Some weather data is from stations that are not the zone's
    cite: *supplement
    each: zone
    when: known(other_stations)
    severity: note
    message: "These are not among the zone's stations, and were not used: {other_stations}."
    cure: Check their spelling, or map them with --stations.

  stations_partial:
    title: A weather station has no THI in some hours
    cite: *supplement
    each: zone
    when: partial_hours > 0
    severity: note
    message: In {partial_hours} hours a station has no THI, and the others share its weight.
    cure: Fill the gaps.

cases:
  - name: 90 degrees at 60% humidity  # 90 - 0.55 x 0.4 x 32
    given: {temp_f: 90, rh_pct: 60}
    expect: {thi: 82.96}
  - name: saturated air has the THI of its temperature
    given: {temp_f: 80, rh_pct: 100}
    expect: {thi: 80}
  - name: below 58 humidity plays no part
    given: {temp_f: 57}
    expect: {thi: 57}
  - name: from 58 there is no THI without humidity
    given: {temp_f: 58}
    expect: {thi: blank}

  - name: the zone's THI follows from its mean weather
    given: {temp_f: 90, rh_pct: 60, station_thi: 82}
    expect: {zonal_thi: 82.96, other_thi: 82}
  - name: or is the mean of its stations' THI
    set: {thi_by_station: true}
    given: {temp_f: 90, rh_pct: 60, station_thi: 82}
    expect: {zonal_thi: 82, other_thi: 82.96}
  - name: with no mean humidity the stations' THI is used
    given: {temp_f: 58, station_thi: 57.5}
    expect: {zonal_thi: 57.5}

  - name: wind over 10 mph chills by half a degree each
    given: {temp_f: 20, wind_mph: 16}
    expect: {wwp: 17}
  - name: a lighter wind does not
    given: {temp_f: 20, wind_mph: 9}
    expect: {wwp: 20}
  - name: an unknown wind is no wind
    set: {calm_mph: 0}
    given: {temp_f: 20}
    expect: {wwp: 20}

  - name: the weather has just the zone's stations, in every hour
    given: {partial_hours: 0}
    expect: {stations_absent: false, stations_unused: false, stations_partial: false}
  - name: a station is absent, another is not the zone's, and an hour lacks one
    given: {absent_stations: PIT, other_stations: ORD, partial_hours: 1}
    expect: {stations_absent: true, stations_unused: true, stations_partial: true}
