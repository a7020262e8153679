# Prints, as JSON, the version of RSpec and each installed version of the runtime, newest first.
require "json"

def gems(name, requirement = ">= 0")
  Gem::Specification.find_all_by_name(name, requirement).sort_by(&:version).reverse
end

rspec = gems("rspec-core", ">= 3").first if gems("rspec-expectations", ">= 3").any?
runtimes = gems("kaitai-struct").map { |gem| { release: gem.version.to_s, library: File.join(gem.full_gem_path, "lib") } }
puts JSON.generate({ rspec: rspec && rspec.version.to_s, runtimes: runtimes }, ascii_only: true)
