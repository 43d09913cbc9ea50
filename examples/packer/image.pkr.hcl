# Writes a proxy's configuration to a machine that you can reach over SSH, as a user who may use sudo:
#
#   cuekit packer install
#   packer build -var host=HOST -var user=USER -var key=KEY_FILE image.pkr.hcl
#
# The files land below /tmp/cuekit-example. A real image would have another builder, and no `root`.

variable "host" { type = string }
variable "port" { default = 22 }
variable "user" { type = string }
variable "key" { type = string }
variable "root" { default = "/tmp/cuekit-example" }
variable "region" { default = "eu" }

source "null" "edge" {
  ssh_host             = var.host
  ssh_port             = var.port
  ssh_username         = var.user
  ssh_private_key_file = var.key
}

build {
  sources = ["source.null.edge"]

  # One value, as one file.
  provisioner "cue-export" {
    dir        = "hosts/edge"
    package    = "proxy"
    expression = "settings"
    tags       = ["region=${var.region}"]
    serialize  = "toml"
    dest       = "${var.root}/etc/proxy/proxy.toml"
    file_mode  = "0640"
    group      = "daemon"
    use_sudo   = true
  }

  # Several files from one evaluation.
  provisioner "cue-export" {
    dir        = "hosts/edge"
    expression = "system"
    tags       = ["region=${var.region}"]
    tree       = true
    dest       = "${var.root}/etc"
    use_sudo   = true
  }
}
