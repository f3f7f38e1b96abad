# Free text that gives no answer. N/A, TBD and the like are blank in every input of loadrules. These lists add the
# phrases that say no more, such as "None received" and "Awaiting a response".
area: large_load
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  absence_words:
    title: Words that say that an answer is lacking
    kind: list of text
    value: ["no", not, none, nothing, nil, na, tba, tbc, tbd, unknown, unsure, unclear, undecided, undetermined,
            unavailable, undisclosed, confidential, withheld, pending, awaiting, awaited, waiting, outstanding,
            forthcoming, follow, later, soon, will, placeholder, todo, xx, xxx, above, below]
    reading: >-
      A placeholder is no answer, in any field. Nor is a phrase that has only these words and the filler words, or one
      that opens with a placeholder for something to come, as "TBD, ask in May" does.
  filler_words:
    title: Words that add nothing to a placeholder
    kind: list of text
    value: [a, an, the, any, as, at, by, for, from, in, of, "on", to, so, and, is, are, was, be, been, has, have, had,
            it, this, we, our, their, do, does, did, n, x, "yes", still, yet, far, currently, now, date, time, see,
            under, review, applicable, available, known, know, sure, needed, required, received, provide, provided,
            given, offered, supplied, submitted, determined, decided, confirmed, advise, advised, expected, come,
            answer, response, reply, responded, feedback, comment, comments, input, information, info, details,
            justification, customer, rerra, commission, staff]
  explanation_fields:
    title: Fields that must explain something, so that filler words alone are no answer either
    kind: list of text
    value: [justification, feedback, stage_details, withheld_under]
  fields_answered_by_none:
    title: Fields in which the one word none, or no, is a real answer
    kind: list of text
    value: [site_control, exit_fee]
    reading: A project may have no site control, or no exit fee. In every other field, none is a placeholder.
