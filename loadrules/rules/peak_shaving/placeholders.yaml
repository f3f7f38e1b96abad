# What is particular to a plan, in telling an answer from a placeholder. See manual/placeholders.yaml.
area: peak_shaving
revisions: [38, 39]
cite: Manual 19, Attachment D, Peak Shaving Adjustment Plan

parameters:
  form_words:
    title: Further words that add nothing to a placeholder in a plan
    kind: list of text
    value: [approval, approved, filed, filing, issued, signed, signature, named, assigned, selected, obtained, tariff,
            order, officer, address]
  explanation_fields:
    title: Fields that must explain something, so that filler words alone are no answer either
    kind: list of text
    value: [tariff_or_order, methods, customer_acquisition, customer_types, market_support, description]
  fields_answered_by_none:
    title: Fields in which the one word none, or no, is a real answer
    kind: list of text
    value: [tariff_or_order]
