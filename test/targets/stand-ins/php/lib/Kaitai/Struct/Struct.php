<?php
// A stand-in for Kaitai's PHP runtime. It has what the formats of kstest's own tests call, and no more.
namespace Kaitai\Struct;

require_once __DIR__ . '/errors.php';

abstract class Struct
{
    protected $_io;
    protected $_parent;
    protected $_root;

    public function __construct(Stream $io, ?Struct $parent = null, ?Struct $root = null)
    {
        [$this->_io, $this->_parent, $this->_root] = [$io, $parent, $root];
    }

    public function _io(): Stream
    {
        return $this->_io;
    }

    public function _parent(): ?Struct
    {
        return $this->_parent;
    }

    public function _root(): ?Struct
    {
        return $this->_root;
    }
}
