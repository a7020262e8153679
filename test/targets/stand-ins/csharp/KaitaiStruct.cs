// The base class and the errors of the stand-in runtime.
using System;

namespace Kaitai
{
    public abstract class KaitaiStruct
    {
        protected KaitaiStream m_io;

        public KaitaiStruct(KaitaiStream io) { m_io = io; }
        public KaitaiStream M_Io => m_io;
    }

    public interface CustomDecoder
    {
        byte[] Decode(byte[] data);
    }

    public class UndecidedEndiannessError : Exception { }

    public class ValidationNotEqualError : Exception
    {
        public ValidationNotEqualError(object expected, object actual, KaitaiStream io, string path) : base(path) { }
    }

    public class ValidationLessThanError : Exception
    {
        public ValidationLessThanError(object minimum, object actual, KaitaiStream io, string path) : base(path) { }
    }

    public class ValidationGreaterThanError : Exception
    {
        public ValidationGreaterThanError(object maximum, object actual, KaitaiStream io, string path) : base(path) { }
    }

    public class ValidationNotAnyOfError : Exception
    {
        public ValidationNotAnyOfError(object actual, KaitaiStream io, string path) : base(path) { }
    }

    public class ValidationNotInEnumError : Exception
    {
        public ValidationNotInEnumError(object actual, KaitaiStream io, string path) : base(path) { }
    }

    public class ValidationExprError : Exception
    {
        public ValidationExprError(object actual, KaitaiStream io, string path) : base(path) { }
    }
}
