# Every release, oldest first, with the SHA-256 of the rule pack that each job's letters carry under it.
# Add to this list with `make release`. Never change or remove an entry: letters already issued depend on it.
# The folder named after each release holds its rules, the templates that worded its letters, and its figures' names.
- version: 0.1.0
  rule_packs:
    drop:
      areas: [manual, drop]
      sha256: 22c41818b8768a483949f2b5094f3ae2cbd867c7bd3d9196bea0cddabf976d9d
    large-load review:
      areas: [manual, large_load]
      sha256: 413ceda43388e798a3d89ba55744e8c469ecaddaf7b16bd2ddef74e4b42c8d88
    peak-shaving review:
      areas: [manual, peak_shaving]
      sha256: 1699e0acc2112f2ad4b5549b23295ba34a18f5c5df90dbe810ec915bd4bf38f7
    peak-shaving certify:
      areas: [manual, peak_shaving]
      sha256: 1699e0acc2112f2ad4b5549b23295ba34a18f5c5df90dbe810ec915bd4bf38f7
    peak-shaving triggers:
      areas: [manual, weather, peak_shaving]
      sha256: b72178e3dc832b8e45b9a2468587025e9482ea3bfe45fa852c4caf9ea7e087b4
    peak-shaving rate:
      areas: [manual, weather, drop, peak_shaving]
      sha256: 6c9c6a62566423840545bb7732619d92b6e583a560bc6f993ad2d791d95bd5b4
    sample size:
      areas: [manual, sample]
      sha256: 2d7b0f0aa58dd115b767363c35a91fa549c363cf436a416aad2310e9e9d42e54
    sample draw:
      areas: [manual, sample]
      sha256: 2d7b0f0aa58dd115b767363c35a91fa549c363cf436a416aad2310e9e9d42e54
    sample recalibrate:
      areas: [manual, sample]
      sha256: 2d7b0f0aa58dd115b767363c35a91fa549c363cf436a416aad2310e9e9d42e54
    sample estimate:
      areas: [manual, sample]
      sha256: 2d7b0f0aa58dd115b767363c35a91fa549c363cf436a416aad2310e9e9d42e54
    sample check:
      areas: [manual, sample]
      sha256: 2d7b0f0aa58dd115b767363c35a91fa549c363cf436a416aad2310e9e9d42e54
    sample dlc:
      areas: [manual, dlc]
      sha256: f486340b888242899b6b0c7510421f497f21f6498e3443bcd3d2565c171bd8e1
    load calculate:
      areas: [manual, load]
      sha256: c90383876bce75ac916cb2829e6c352bc317db0b3feadb8a2c130e283d27a9d4
    load check:
      areas: [manual, load]
      sha256: c90383876bce75ac916cb2829e6c352bc317db0b3feadb8a2c130e283d27a9d4
    load unrestricted:
      areas: [manual, load]
      sha256: c90383876bce75ac916cb2829e6c352bc317db0b3feadb8a2c130e283d27a9d4
    load plc:
      areas: [manual, load]
      sha256: c90383876bce75ac916cb2829e6c352bc317db0b3feadb8a2c130e283d27a9d4
    load 5cp:
      areas: [manual, load]
      sha256: c90383876bce75ac916cb2829e6c352bc317db0b3feadb8a2c130e283d27a9d4
    forecast run:
      areas: [manual, weather, load, peak_shaving, forecast]
      sha256: 161e22efd289cc7276cab8c28b429ba6725d30b7469d7b276c26f1752b131380
    forecast backtest:
      areas: [manual, weather, load, peak_shaving, forecast]
      sha256: 161e22efd289cc7276cab8c28b429ba6725d30b7469d7b276c26f1752b131380
    forecast normalize:
      areas: [manual, weather, load, peak_shaving, forecast]
      sha256: 161e22efd289cc7276cab8c28b429ba6725d30b7469d7b276c26f1752b131380
    forecast sectors:
      areas: [manual, weather, load, peak_shaving, forecast]
      sha256: 161e22efd289cc7276cab8c28b429ba6725d30b7469d7b276c26f1752b131380
    adequacy lole:
      areas: [adequacy]
      sha256: c9d51f178988b0575c4735a5e778fb28bf2ed274bf58bc7d4d006926939779c0
    adequacy irm:
      areas: [adequacy]
      sha256: c9d51f178988b0575c4735a5e778fb28bf2ed274bf58bc7d4d006926939779c0
    adequacy study:
      areas: [adequacy, load, forecast, weather]
      sha256: 46f9c701ed4c0c299f0a34b9e968a7162153d7440f5e791108925a2cce82d149
    adequacy ceto:
      areas: [adequacy, load, forecast, weather]
      sha256: 46f9c701ed4c0c299f0a34b9e968a7162153d7440f5e791108925a2cce82d149
    adequacy dr-targets:
      areas: [adequacy, manual, weather, load, peak_shaving, forecast]
      sha256: 88e9fda129f0a5c1d86daf4122b696d9b5ddea0bd0a2ac0af51f383ae05c8917
