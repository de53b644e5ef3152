/* Keeps identity-document numbers and provenance notes out of the database. */
#ifndef QUIPU_COLLECTOR_INDICATORS_IDENTITY_H
#define QUIPU_COLLECTOR_INDICATORS_IDENTITY_H

/* What to store for one metadata value: `value` itself, or a constant that holds only the verdict
 * on it. `field` is dotted and in lower case. Every harvested value passes through here. */
const char *identity_redact(const char *field, const char *value);

#endif
