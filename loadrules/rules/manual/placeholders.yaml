# Free text that gives no answer, in a large-load submission or a peak shaving plan. N/A, TBD and the like are blank in
# every input of loadrules. These lists add the phrases that say no more, such as "None received" and "Awaiting a reply".
area: manual
revisions: [38, 39]
cite: Manual 19, Attachment B, Issue Identification

parameters:
  absence_words:
    title: Words that say that an answer is lacking
    kind: list of text
    value: ["no", not, none, nothing, nil, na, tba, tbc, tbd, unknown, unsure, unclear, undecided, undetermined,
            unavailable, undisclosed, confidential, withheld, pending, awaiting, awaited, waiting, outstanding,
            forthcoming, follow, later, soon, placeholder, todo, xx, xxx, above, below]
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
            customer, rerra, commission, staff, will, here, present, moment, point, note, notes, disclosed, specified,
            stated, relevant, apply, applies, case, project]
