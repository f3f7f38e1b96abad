# What is particular to a submission, in telling an answer from a placeholder. See manual/placeholders.yaml.
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  form_words:
    title: Further words that add nothing to a placeholder in a submission
    kind: list of text
    value: [justification]
  explanation_fields:
    title: Fields that must explain something, so that filler words alone are no answer either
    kind: list of text
    value: [justification, feedback, stage_details, withheld_under]
  fields_answered_by_none:
    title: Fields in which the one word none, or no, is a real answer
    kind: list of text
    value: [site_control, exit_fee]
    reading: A project may have no site control, or no exit fee. In every other field, none is a placeholder.
