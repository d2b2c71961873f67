/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filling in a Bo1Error. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

Bo1Status
bo1_fail (Bo1Error *error, Bo1Status status, const char *format, ...)
{
  if (error) {
    va_list arguments;
    va_start (arguments, format);
    error->status = status;
    vsnprintf (error->message, sizeof error->message, format, arguments);
    va_end (arguments);
  }
  return status;
}

Bo1Status
bo1_check_reserved (
    const void *fields, size_t size, Bo1Status status, Bo1Error *error)
{
  for (size_t i = 0; i < size; i++)
    if (((const uint8_t *) fields)[i])
      return bo1_fail (error, status, "a reserved field is not zero");
  return BO1_OK;
}

Bo1Status
bo1_check_limits (
    const Bo1Limit *limits, int count, Bo1Status status, Bo1Error *error)
{
  for (const Bo1Limit *l = limits; l < limits + count; l++)
    if (!(l->value >= l->low && l->value <= l->high))
      return bo1_fail (error, status, "%s is %g; it must be from %g to %g",
          l->name, l->value, l->low, l->high);
  return BO1_OK;
}
