-- Bytes as a file, as far as the stand-in's stream needs one.
return function(bytes)
  return { read = function() return bytes end }
end
