<?php
namespace Kaitai\Struct\Error;

abstract class StandInError extends \RuntimeException
{
    public function __construct(...$details)
    {
        parent::__construct((string) end($details));
    }
}

class EndOfStreamError extends StandInError {}
class UndecidedEndiannessError extends StandInError {}
class ValidationNotEqualError extends StandInError {}
class ValidationLessThanError extends StandInError {}
class ValidationGreaterThanError extends StandInError {}
class ValidationNotAnyOfError extends StandInError {}
class ValidationNotInEnumError extends StandInError {}
class ValidationExprError extends StandInError {}
